package groundwalk.bench;

import groundwalk.core.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Prints the tables of docs/performance.md. Every ratio comes from one run of this. */
public final class Compare {
  private Compare() {}

  public static void main(String[] arguments) throws IOException {
    Map<String, Consumer<Rig>> sections = new LinkedHashMap<>();
    sections.put("speed", Speed::jumps);
    sections.put("efficiency", Speed::efficiency);
    sections.put("variants", Speed::variants);
    sections.put("machines", Machines::kernels);
    sections.put("rivals", Speed::rivals);
    sections.put("start-up", Scale::startUp);
    sections.put("scale", Scale::scale);
    sections.put("cores", Scale::cores);
    sections.put("checkpoints", Scale::checkpoints);
    sections.put("accuracy", Accuracy::longRuns);
    sections.put("lattice-speed", Lattices::speed);
    sections.put("optimise", Lattices::optimise);
    sections.put("projector-speed", Projector::speed);
    sections.put("project", Projector::targets);
    List<String> wanted = List.of(arguments).subList(1, arguments.length);
    if (!sections.keySet().containsAll(wanted)) {
      System.err.println("error: choose from jmh, " + String.join(", ", sections.keySet()));
      System.exit(2);
    }
    try (Rig rig = new Rig(Path.of(arguments[0]))) {
      for (String name : wanted.isEmpty() ? sections.keySet() : wanted) {
        System.out.println("\n## " + name);
        sections.get(name).accept(rig);
      }
    }
  }

  static void print(Object... cells) {
    for (Object cell : cells) {
      System.out.printf("%-15s ", cell instanceof Double number ? Numbers.round(number, 3) : cell);
    }
    System.out.println();
  }
}
