package groundwalk.physics.state;

import static org.junit.jupiter.api.Assertions.assertSame;

import groundwalk.support.Await;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;

class NetworkTest {
  @Test
  void oneSessionServesAllCopiesAndGoesWithThem() throws Exception {
    byte[] model = Files.readAllBytes(Path.of("src/test/resources/onnx/legs.onnx"));
    List<Network> copies = new ArrayList<>(List.of(new Network("legs", model)));
    copies.add(SerializationUtils.clone(copies.get(0)));
    assertSame(copies.get(0).session(), copies.get(1).session());
    WeakReference<OnnxSession> session = new WeakReference<>(copies.get(0).session());
    copies.clear();
    Await.until(
        "the session is freed",
        () -> {
          System.gc();
          return session.get() == null;
        });
  }
}
