package groundwalk.core;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** Reads what {@link Packer} wrote, once the checksum holds. */
public final class Unpacker {
  private final ByteBuffer buffer;

  public Unpacker(byte[] bytes) {
    if (!isIntact(bytes)) {
      throw new IllegalStateException("saved state is damaged: its checksum does not match");
    }
    buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  public static boolean isIntact(byte[] bytes) {
    int end = bytes.length - Integer.BYTES;
    if (end < 0) {
      return false;
    }
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, end);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(end)
        == (int) checksum.getValue();
  }

  public int getInt() {
    return buffer.getInt();
  }

  public long getLong() {
    return buffer.getLong();
  }

  public double getDouble() {
    return buffer.getDouble();
  }

  public byte[] getBytes() {
    byte[] values = new byte[getInt()];
    buffer.get(values);
    return values;
  }

  public double[] getDoubles() {
    double[] values = new double[getInt()];
    buffer.asDoubleBuffer().get(values);
    buffer.position(buffer.position() + Double.BYTES * values.length);
    return values;
  }

  /** Reads an array whose length the caller knows. */
  public void getDoubles(double[] target) {
    double[] values = getDoubles();
    requireLength(values.length, target.length);
    System.arraycopy(values, 0, target, 0, values.length);
  }

  public boolean hasMore() {
    return buffer.remaining() > Integer.BYTES;
  }

  public int[] getInts() {
    int[] values = new int[getInt()];
    buffer.asIntBuffer().get(values);
    buffer.position(buffer.position() + Integer.BYTES * values.length);
    return values;
  }

  public void getInts(int[] target) {
    int[] values = getInts();
    requireLength(values.length, target.length);
    System.arraycopy(values, 0, target, 0, values.length);
  }

  private static void requireLength(int found, int wanted) {
    if (found != wanted) {
      throw new IllegalStateException("saved state belongs to another job");
    }
  }
}
