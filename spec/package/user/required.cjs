/* eslint-disable @typescript-eslint/no-require-imports -- CommonJS is what this file is about. */
const { anywhere, inNode } = require('./tour.cjs');

const modules = {
  t: require('io-ts'),
  rxjs: require('rxjs'),
  main: require('rxjs-event-time'),
  kafka: require('rxjs-event-time/kafka'),
  labs: require('rxjs-event-time/labs'),
  node: require('rxjs-event-time/node'),
  testing: require('rxjs-event-time/testing'),
};

module.exports = async () => ({ ...(await anywhere(modules)), ...(await inNode(modules)) });
if (require.main === module) module.exports().then((results) => console.log(JSON.stringify(results)));
