package groundwalk.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** The page of the manual. Only the text between a pair of markers is ever replaced. */
final class PerformancePage {
  private final Path file;

  /** Checks for the markers now, so that no measurement is made in vain. */
  PerformancePage(Path file, List<String> sections) throws IOException {
    this.file = file;
    String page = Files.readString(file);
    sections.forEach(section -> replaced(page, section, ""));
  }

  /** What a section holds so far. */
  String read(String section) throws IOException {
    return StringUtils.substringBetween(
        Files.readString(file), "<!-- begin " + section + " -->", "<!-- end " + section + " -->");
  }

  /** Each table names its machine, as the long sections are seldom all run on one. */
  void write(String section, String table, String machine) throws IOException {
    String page = replaced(Files.readString(file), section, table + "\n\n" + machine);
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    Files.writeString(draft, page);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private String replaced(String page, String name, String text) {
    String opening = "<!-- begin " + name + " -->";
    int from = page.indexOf(opening);
    int to = page.indexOf("<!-- end " + name + " -->");
    if (from < 0 || to < from) {
      throw new IllegalStateException(file + " lacks the pair of markers for " + name);
    }
    return page.substring(0, from) + opening + "\n\n" + text + "\n\n" + page.substring(to);
  }
}
