package groundwalk.spark.engine;

import groundwalk.core.TreeSum;
import groundwalk.spark.cluster.Parcel;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.loop.Block;
import groundwalk.spark.loop.TaskState;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Adds the blocks' sums on the executors. Each task cuts its sums into slices, and one task adds
 * all the terms of a slice. So the driver receives each sum once, however many tasks there are.
 */
final class ShuffledSums {
  /** Smaller slices would cost more to fetch than to add. */
  private static final int FEWEST_NUMBERS = 1 << 15;

  private ShuffledSums() {}

  /** One block for each point. Takes the most numbers in a block's sums. */
  static List<Block> of(JavaRDD<Block> blocks, int mostSums) {
    int slices = Math.max(1, Math.min(blocks.getNumPartitions(), mostSums / FEWEST_NUMBERS));
    List<Slice> added =
        Tasks.collect(
            blocks
                .flatMapToPair(
                    block ->
                        IntStream.range(0, slices)
                            .mapToObj(
                                number ->
                                    new Tuple2<>(
                                        block.point() * slices + number,
                                        Parcel.of(Slice.of(block, number, slices))))
                            .iterator())
                .groupByKey(slices)
                .map(
                    group ->
                        Slice.sum(
                            StreamSupport.stream(group._2().spliterator(), false)
                                .map(Parcel::<Slice>open))));
    return added.stream()
        .sorted(Comparator.comparingInt(Slice::number))
        .collect(Collectors.groupingBy(Slice::point))
        .values()
        .stream()
        .map(ShuffledSums::whole)
        .toList();
  }

  private static Block whole(List<Slice> slices) {
    DoubleBuffer sums =
        DoubleBuffer.allocate(slices.stream().mapToInt(slice -> slice.numbers().remaining()).sum());
    slices.forEach(slice -> sums.put(slice.numbers()));
    return new Block(slices.get(0).states, sums.array(), List.of());
  }

  /**
   * A stretch of a block's sums, as bytes since Java serialises those fastest.
   *
   * @param first the block's first task
   * @param states those of its tasks, which travel with slice 0
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Slice(int point, int number, int first, List<TaskState> states, byte[] bytes)
      implements Serializable {
    static Slice of(Block block, int number, int slices) {
      int from = (int) ((long) block.sums().length * number / slices);
      int to = (int) ((long) block.sums().length * (number + 1) / slices);
      return new Slice(
          block.point(),
          number,
          block.first(),
          number == 0 ? block.states() : List.of(),
          bytes(block.sums(), from, to));
    }

    static Slice sum(Stream<Slice> terms) {
      List<Slice> sorted = terms.sorted(Comparator.comparingInt(Slice::first)).toList();
      double[] sum =
          TreeSum.of(
              0,
              sorted.size(),
              k -> {
                DoubleBuffer term = sorted.get(k).numbers();
                return DoubleBuffer.allocate(term.remaining()).put(term).array();
              });
      return new Slice(
          sorted.get(0).point,
          sorted.get(0).number,
          0,
          sorted.stream().flatMap(slice -> slice.states.stream()).toList(),
          bytes(sum, 0, sum.length));
    }

    DoubleBuffer numbers() {
      return view(bytes);
    }

    private static byte[] bytes(double[] numbers, int from, int to) {
      byte[] bytes = new byte[Double.BYTES * (to - from)];
      view(bytes).put(numbers, from, to - from);
      return bytes;
    }

    private static DoubleBuffer view(byte[] bytes) {
      return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    }
  }
}
