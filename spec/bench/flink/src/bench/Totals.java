package bench;

import org.apache.flink.api.common.functions.AggregateFunction;

/** A sum and a count, changed in place, so that adding a record allocates nothing. */
enum Totals implements AggregateFunction<Reading, long[], Long> {
  SUM,
  COUNT,
  AVERAGE_IN_THOUSANDTHS;

  @Override
  public long[] createAccumulator() {
    return new long[2];
  }

  @Override
  public long[] add(Reading reading, long[] total) {
    total[0] += reading.f1;
    total[1]++;
    return total;
  }

  @Override
  public long[] merge(long[] a, long[] b) {
    a[0] += b[0];
    a[1] += b[1];
    return a;
  }

  @Override
  public Long getResult(long[] total) {
    return switch (this) {
      case SUM -> total[0];
      case COUNT -> total[1];
      case AVERAGE_IN_THOUSANDTHS -> (long) ((double) total[0] / total[1] * 1000);
    };
  }
}
