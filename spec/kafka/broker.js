// A real Apache Kafka broker in KRaft mode, on loopback, with its data in a temporary folder.
import { execFile, spawn } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';

const POM = 'spec/kafka/pom.xml';
const COPY_JARS = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';
const JVM = ['-Xmx768m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];

async function run(command, args) {
  try {
    await promisify(execFile)(command, args);
  } catch (cause) {
    const reason = cause.code === 'ENOENT' ? 'is not installed' : `failed:\n${cause.stdout}${cause.stderr}`;
    throw new Error(`The Kafka broker needs Java 17 or later and Maven, and ${command} ${reason}`, { cause });
  }
}

/** Fetches the jars that pom.xml names, once for each version of that file. */
export async function classPath() {
  const version = createHash('sha256').update(readFileSync(POM)).digest('hex').slice(0, 12);
  const jars = join(process.cwd(), '.cache', `kafka-${version}`);
  if (!existsSync(jars)) {
    await run('mvn', ['-B', '-q', '-f', POM, COPY_JARS, `-DoutputDirectory=${jars}.partial`]);
    renameSync(`${jars}.partial`, jars);
  }
  return join(jars, '*');
}

/**
 * A port that is free now for each of `wanted`, where 0 means any. All are held until the last is chosen, as the system
 * may hand out a released one again.
 */
export async function freePorts(wanted) {
  const servers = wanted.map((port) => createServer().listen(port, '127.0.0.1'));
  try {
    await Promise.all(servers.map((server) => once(server, 'listening')));
    return servers.map((server) => server.address().port);
  } finally {
    await Promise.all(servers.map((server) => once(server.close(), 'close')));
  }
}

export const freePort = async () => (await freePorts([0]))[0];

const configuration = (port, controllerPort, folder) => `
process.roles=broker,controller
node.id=1
controller.quorum.voters=1@127.0.0.1:${controllerPort}
controller.listener.names=CONTROLLER
listeners=PLAINTEXT://127.0.0.1:${port},CONTROLLER://127.0.0.1:${controllerPort}
advertised.listeners=PLAINTEXT://127.0.0.1:${port}
log.dirs=${join(folder, 'data').replaceAll('\\', '/')}
group.initial.rebalance.delay.ms=0
group.min.session.timeout.ms=1000
offsets.topic.num.partitions=1
offsets.topic.replication.factor=1
transaction.state.log.num.partitions=1
transaction.state.log.replication.factor=1
transaction.state.log.min.isr=1
log.cleaner.backoff.ms=500
log.cleaner.dedupe.buffer.size=8388608
# A controlled shutdown takes the partitions offline first, and Kafka 4.4.0 then drops a commit's markers: docs/kafka.md.
controlled.shutdown.enable=false
# Messages carry event times from years ago, by which the default retention would delete them at once.
log.retention.ms=-1
`;

/** Starts a broker and waits until it serves. `down` and `up` restart it on the same data; `stop` deletes the data. */
export async function startBroker({ port: wanted = 0 } = {}) {
  const java = [...JVM, '-cp', await classPath()];
  const [port, controllerPort] = await freePorts([wanted, 0]);
  const folder = mkdtempSync(join(tmpdir(), 'rxjs-event-time-kafka-'));
  const [properties, log] = [join(folder, 'server.properties'), join(folder, 'server.log')];
  let broker;

  async function up() {
    broker = spawn('java', [...java, 'kafka.Kafka', properties], { stdio: ['ignore', 'ignore', 'pipe'] });
    let tail = '';
    await new Promise((resolve, reject) => {
      broker.once('error', reject).once('exit', () => reject(new Error(`The Kafka broker stopped:\n${tail}`)));
      broker.stderr.on('data', (text) => {
        appendFileSync(log, text);
        tail = tail.slice(-4000) + text;
        if (tail.includes('Kafka Server started')) resolve();
      });
    });
  }

  async function down(signal = 'SIGTERM') {
    if (broker?.kill(signal)) await once(broker, 'close');
  }

  function discard() {
    broker?.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }

  process.once('exit', discard);
  writeFileSync(properties, configuration(port, controllerPort, folder));
  const cluster = `--cluster-id=${randomBytes(16).toString('base64url')}`;
  await run('java', [...java, 'kafka.tools.StorageTool', 'format', cluster, '--config', properties]);
  await up();

  return {
    address: `127.0.0.1:${port}`,
    log,
    up,
    down,
    async freezeFor(millis) {
      broker.kill('SIGSTOP');
      await setTimeout(millis);
      broker.kill('SIGCONT');
    },
    async stop() {
      await down('SIGKILL');
      process.off('exit', discard);
      discard();
    },
  };
}
