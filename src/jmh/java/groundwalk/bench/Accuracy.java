package groundwalk.bench;

import static groundwalk.bench.Compare.print;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Numbers;
import groundwalk.physics.haldaneshastry.HaldaneShastry;
import java.util.List;

/** Runs too long for the tests: two very precise, and one very large. */
final class Accuracy {
  private Accuracy() {}

  static void longRuns(Rig rig) {
    print("sites", "observable", "estimate", "exact", "sigmas", "gain");
    for (String job :
        List.of(
            "--sites 56 --time 5e5",
            "--sites 1024 --time 2e4",
            "--sites 65536 --chains 2 --start neel --burn-in 200 --time 1000")) {
      Rig.Result result = rig.submit("run --observables zz:1,zz:5,zz:10 " + job);
      for (JsonNode row : result.rows()) {
        double mean = row.get("mean").asDouble();
        double error = row.get("error").asDouble();
        double exact = row.get("exact").asDouble();
        print(
            row.get("sites"),
            row.get("observable").asText(),
            Numbers.withError(mean, error),
            Numbers.round(exact, 10),
            (mean - exact) / error,
            Speed.gain(row));
      }
      double exactRate = new HaldaneShastry((int) result.first("sites")).known().jumpRate();
      print(
          "",
          "jump rate",
          Numbers.round(result.first("moves") / result.first("time"), 6),
          Numbers.round(exactRate, 6),
          "wall seconds",
          result.seconds());
    }
  }
}
