package groundwalk.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.command.Calculations;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.support.Local;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobFileTest {
  private static final String JOB =
      "# Néel\nsites = [8, \"12..16\"]\nburn_in = 1e-05\nobservables = [\"zz:1\"]\n";

  private static Settings parse(String text) {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
  void readsEveryEncodingAndLineEnding(String charset) {
    for (String ending : List.of("\n", "\r\n", "\r")) {
      Settings settings = read(JOB.replace("\n", ending).getBytes(Charset.forName(charset)));
      assertEquals(List.of(8, 12, 14, 16), settings.sizes(Keys.SITES));
      assertEquals(1e-5, Local.point(settings, Inputs.NONE).burnIn());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "chians = 4 | line 2: unknown key 'chians'; did you mean 'chains'?",
        "time = | line 2",
        "time = [[1]] | line 2: time is nested",
        "SITES = 4 | given twice"
      })
  void namesTheLineOfAMistake(String line, String expected) {
    String message =
        assertThrows(BadInputException.class, () -> parse("sites = 8\n" + line + "\n"))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void deepNestingIsRefused() {
    assertThrows(BadInputException.class, () -> parse("sites = " + "[".repeat(200_000)));
  }

  @Test
  void damageGivesAJobOrARefusal() {
    RandomStream random = RandomStream.stream(1, "job files");
    int refused = 0;
    for (int trial = 0; trial < 500; trial++) {
      byte[] bytes = JOB.getBytes(StandardCharsets.UTF_8);
      bytes[random.below(bytes.length)] = (byte) random.below(256);
      try {
        assertFalse(Local.point(read(bytes), Inputs.NONE).observables().isEmpty());
      } catch (BadInputException e) {
        assertEquals(1, e.getMessage().lines().count());
        refused++;
      }
    }
    assertTrue(refused > 250);
  }

  private static Settings read(byte[] bytes) {
    return JobFile.read(Source.of("job.toml", bytes), Calculations.ALL.keys());
  }

  @Test
  void aQuotedNameIsTakenAsWritten() {
    Settings settings =
        parse(
            "hamiltonian = \u201cJ1\u2013J2 model.txt\u201d # it\u2019s here\nout = 'a\u2013b'\nj2 = \u22120.5");
    assertEquals(
        Map.of("hamiltonian", "J1\u2013J2 model.txt", "out", "a\u2013b", "j2", "-0.5"),
        settings.byName());
  }
}
