package groundwalk.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** The page of the manual. Only the text between a pair of markers is ever replaced. */
final class PerformancePage {
  private static final String MACHINE = "machine";

  private final Path file;
  private final List<String> sections;

  /** Checks for the markers now, so that no measurement is made in vain. */
  PerformancePage(Path file, List<String> sections) throws IOException {
    this.file = file;
    this.sections = sections;
    String page = Files.readString(file);
    replaced(page, MACHINE, "");
    sections.forEach(section -> replaced(page, section, ""));
  }

  /** The page names one machine, so the tables of any other are removed. */
  void write(String section, String table, String machine) throws IOException {
    String before = Files.readString(file);
    String page = replaced(before, MACHINE, machine);
    if (!page.equals(before)) {
      System.err.println("note: the page did not describe this machine, so its tables start anew");
      for (String other : sections) {
        page = replaced(page, other, "Run `scripts/bench " + other + "` to add this table.");
      }
    }
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    Files.writeString(draft, replaced(page, section, table));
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
