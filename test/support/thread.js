// Runs the built command in a thread that stays, many times as fast as in a new process.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { runInThisContext } from 'node:vm';
import { MessageChannel, receiveMessageOnPort, Worker, workerData } from 'node:worker_threads';

const turns = { test: 0, command: 1 };
const patience = 60_000;

function pass(message, { port, turn }, to) {
  port.postMessage(message);
  Atomics.store(turn, 0, to);
  Atomics.notify(turn, 0);
}

/** The other side's answer, or nothing if it does not come in time. */
function wait({ port, turn }, other, timeout) {
  Atomics.wait(turn, 0, other, timeout);
  return receiveMessageOnPort(port)?.message;
}

function serve(line, binary) {
  const loaded = new Map();
  const start = (bundle, words) => {
    if (!loaded.has(bundle))
      loaded.set(
        bundle,
        runInThisContext(fs.readFileSync(bundle, 'latin1'), bundle)(createRequire(bundle), bundle),
      );
    loaded.get(bundle).run(words);
  };
  let printed;
  const print = (stream, data) => printed[stream].push(Buffer.from(data));
  const { writeSync } = fs;
  fs.writeSync = (descriptor, data, ...rest) => {
    if (descriptor > 2) return writeSync(descriptor, data, ...rest);
    print(descriptor === 1 ? 'stdout' : 'stderr', data);
    return data.length;
  };
  for (const stream of ['stdout', 'stderr']) process[stream].write = (data) => print(stream, data);
  process.on('uncaughtException', (error) => {
    print('stderr', error.stack);
    process.exitCode = 1;
  });
  // A process ends when it has nothing left to do.
  process.on('beforeExit', () => {
    if (printed) {
      const [stdout, stderr] = Object.values(printed).map((parts) => Buffer.concat(parts).toString());
      pass({ status: process.exitCode, stdout, stderr, output: stdout + stderr }, line, turns.test);
    }
    const { bundle, words, env } = wait(line, turns.test);
    printed = { stdout: [], stderr: [] };
    Object.assign(process, { argv: [process.execPath, binary, ...words], env, exitCode: 0 });
    setImmediate(() => start(path.join(path.dirname(binary), bundle), words));
  });
}

function connect(binary) {
  const { port1, port2 } = new MessageChannel();
  const turn = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(import.meta.filename, {
    workerData: { line: { port: port2, turn }, binary },
    transferList: [port2],
    execArgv: [],
    // A thread's stack is larger by default, and would hide an overflow. The cap on memory stops a runaway.
    resourceLimits: { stackSizeMb: 1.2, maxOldGenerationSizeMb: 400 },
  });
  worker.unref();
  return { port: port1, turn, worker };
}

let connection;

export function runInThread(binary, folder, run) {
  connection ??= connect(binary);
  const before = process.cwd();
  process.chdir(folder);
  pass(run, connection, turns.command);
  const result = wait(connection, turns.command, patience);
  process.chdir(before);
  if (result) return result;
  connection.worker.terminate();
  connection = undefined;
  throw new Error(`orgweave ${run.words.join(' ')} did not end`);
}

if (workerData?.binary) serve(workerData.line, workerData.binary);
