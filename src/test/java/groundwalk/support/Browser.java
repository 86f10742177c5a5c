package groundwalk.support;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Json;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Opens a page in headless Chromium, with the network cut off. */
public final class Browser {
  private static final String PROBE =
      """
      <script>
      addEventListener('load', () => {
        const figures = [...document.querySelectorAll('figure > svg')];
        const clipped = figures.flatMap(svg => [...svg.querySelectorAll('text')].filter(text => {
          const outer = svg.getBoundingClientRect(), inner = text.getBoundingClientRect();
          return inner.left < outer.left - 1 || inner.right > outer.right + 1 || inner.bottom > outer.bottom + 1;
        }));
        const ids = [...document.querySelectorAll('[id]')].map(element => element.id);
        document.title = 'PROBE' + JSON.stringify({
          figures: figures.length,
          blank: figures.filter(svg => svg.getBoundingClientRect().height < 200 || svg.querySelectorAll('text').length < 5).length,
          clipped: clipped.length,
          requests: performance.getEntriesByType('resource').length,
          repeatedIds: ids.length - new Set(ids).size,
          scripts: document.scripts.length - 1}) + 'END';
      });
      </script>
      """;

  private Browser() {}

  /** Skips the test where there is no Chromium, except in CI. */
  public static void assertSound(Path page, int leastFigures, Path scratch)
      throws IOException, InterruptedException {
    boolean installed =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .anyMatch(folder -> new File(folder, "chromium").canExecute());
    assumeTrue(installed || System.getenv("CI") != null, "needs chromium");
    Path probed =
        Files.writeString(
            scratch.resolve("probed.html"),
            Files.readString(page).replace("</body>", PROBE + "</body>"));
    List<String> command =
        new ArrayList<>(
            List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--window-size=1300,900",
                "--user-data-dir=" + scratch.resolve("profile"),
                "--dump-dom",
                probed.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    Process browser =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    String dom = new String(browser.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, browser.waitFor());
    JsonNode found =
        Json.parse(dom.substring(dom.indexOf("PROBE") + 5, dom.indexOf("END</title>")))
            .orElseThrow();
    assertTrue(found.get("figures").asInt() >= leastFigures, found.toString());
    for (String fault : List.of("blank", "clipped", "requests", "repeatedIds", "scripts")) {
      assertEquals(0, found.get(fault).asInt(), fault);
    }
  }
}
