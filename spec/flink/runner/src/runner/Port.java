package runner;

import org.apache.flink.streaming.runtime.streamrecord.StreamElement;

/** Takes records, watermarks and changes of idleness. */
interface Port {
  void accept(StreamElement element) throws Exception;
}
