package groundwalk.core;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/** Writes little-endian numbers and length-prefixed arrays, closed by a CRC-32C. */
public final class Packer {
  private ByteBuffer buffer = ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);

  public static byte[] of(Consumer<Packer> writer) {
    Packer out = new Packer();
    writer.accept(out);
    return out.finish();
  }

  public Packer putInt(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public Packer putLong(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public Packer putDouble(double value) {
    room(Double.BYTES).putDouble(value);
    return this;
  }

  public Packer putBytes(byte[] values) {
    putInt(values.length).room(values.length).put(values);
    return this;
  }

  public Packer putDoubles(double[] values) {
    return putDoubles(values, values.length);
  }

  public Packer putDoubles(double[] values, int count) {
    putInt(count).room(Double.BYTES * count).asDoubleBuffer().put(values, 0, count);
    buffer.position(buffer.position() + Double.BYTES * count);
    return this;
  }

  public byte[] finish() {
    CRC32C checksum = new CRC32C();
    checksum.update(buffer.slice(0, buffer.position()));
    putInt((int) checksum.getValue());
    byte[] bytes = new byte[buffer.position()];
    buffer.get(0, bytes);
    return bytes;
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      int capacity = buffer.capacity() + Math.max(buffer.capacity() / 2, bytes + 1024);
      buffer = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(buffer.flip());
    }
    return buffer;
  }

  public Packer putInts(int[] values) {
    putInt(values.length).room(Integer.BYTES * values.length).asIntBuffer().put(values);
    buffer.position(buffer.position() + Integer.BYTES * values.length);
    return this;
  }
}
