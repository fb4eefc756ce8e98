// `npm run kafka [-- --port N]`: a broker for trying things out. Ctrl+C stops it and deletes its data.
import { parseArgs } from 'node:util';
import { startBroker } from './broker.js';

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(0));

try {
  const { port } = parseArgs({ options: { port: { type: 'string', default: '9092' } } }).values;
  console.log('Starting Kafka. The first time, Maven fetches it.');
  const { address, log } = await startBroker({ port: Number(port) });
  console.log(`Kafka is ready on ${address}, and logs to ${log}. Ctrl+C stops it and deletes its data.`);
} catch (error) {
  console.error(
    error.code === 'EADDRINUSE' ? `Port ${error.port} is taken. Choose another with --port.` : error.message,
  );
  process.exit(1);
}
