package groundwalk.io;

import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.physics.state.Network;
import groundwalk.support.Local;
import org.junit.jupiter.api.Test;

class OnnxFileTest {
  @Test
  void damageNeverCrashes() {
    Source weights = Local.file("src/test/resources/onnx/attention.data");
    Damage.neverCrashes(
        Local.file("src/test/resources/onnx/attention.onnx").bytes(1),
        RandomStream.stream(1, "onnx"),
        200,
        damaged -> new Network("damaged", OnnxFile.read(damaged, name -> weights)).rowShape());
  }
}
