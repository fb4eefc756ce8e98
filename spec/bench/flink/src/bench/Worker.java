package bench;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Scanner;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Flink's process: `Worker stream|sql EVENTS QUERY NAME=MILLISECONDS...`. See contenders/session.js. */
public final class Worker {
  private static final String LOOPBACK = "127.0.0.1";

  private static final Configuration CONFIGURATION =
      Configuration.fromMap(
          Map.of(
              "parallelism.default", "1",
              "pipeline.object-reuse", "true",
              // Makes it an error to fall back on Kryo, which is slow.
              "pipeline.generic-types", "false",
              "state.backend.type", "hashmap",
              "taskmanager.memory.managed.size", "512m",
              "rest.bind-port", "0",
              "rest.bind-address", LOOPBACK,
              "jobmanager.bind-host", LOOPBACK,
              "taskmanager.bind-host", LOOPBACK,
              "taskmanager.host", LOOPBACK));

  public static void main(String[] args) throws Exception {
    var events = Event.readAll(Path.of(args[1]));
    var settings = new HashMap<String, Duration>();
    for (int index = 3; index < args.length; index++) {
      var pair = args[index].split("=");
      settings.put(pair[0], Duration.ofMillis(Long.parseLong(pair[1])));
    }
    var job = plan(args[0], args[2], settings);
    var setUp = new MiniClusterConfiguration.Builder().setConfiguration(CONFIGURATION).setCommonBindAddress(LOOPBACK);
    try (var cluster = new MiniCluster(setUp.build());
        var counts = new Scanner(System.in)) {
      cluster.start();
      while (counts.hasNextInt()) {
        Round.current = new Round(events, counts.nextInt());
        job.setJobID(new JobID());
        cluster.executeJobBlocking(job);
        System.out.println(Round.current.toJson());
      }
    }
  }

  private static JobGraph plan(String api, String query, Map<String, Duration> settings) {
    var environment = new StreamExecutionEnvironment(CONFIGURATION);
    var watermarks =
        WatermarkStrategy.<Event>forBoundedOutOfOrderness(settings.get("bound"))
            .withTimestampAssigner((event, previous) -> event.time);
    var events = environment.fromSource(new RoundSource(), watermarks, "events");
    var results =
        api.equals("sql") ? new SqlJobs(events, settings).build(query) : new StreamJobs(events, settings).build(query);
    results.sinkTo(new RoundSink());
    return environment.getStreamGraph().getJobGraph();
  }
}
