// This module runs the built command in one long-lived process, which is many times faster than starting a
// process for each run. That process is separate from the test runner, because starting git is slower from a
// parent that uses more memory. A worker thread relays the messages, so that a test can wait for the result
// synchronously.
import { fork } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { runInThisContext } from 'node:vm';
import { MessageChannel, receiveMessageOnPort, Worker, workerData } from 'node:worker_threads';

const timeoutMilliseconds = 60_000;

function serve(binary) {
  const loaded = new Map();
  const load = (bundle) => {
    if (!loaded.has(bundle))
      loaded.set(
        bundle,
        runInThisContext(fs.readFileSync(bundle, 'latin1'), bundle)(createRequire(bundle), bundle),
      );
    return loaded.get(bundle);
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
  process.on('disconnect', () => process.exit());
  process.on('message', async ({ folder, bundle, words, env }) => {
    printed = { stdout: [], stderr: [] };
    process.chdir(folder);
    Object.assign(process, { argv: [process.execPath, binary, ...words], env, exitCode: 0 });
    await load(path.join(path.dirname(binary), bundle)).runCommandLine(words);
    const [stdout, stderr] = Object.values(printed).map((parts) => Buffer.concat(parts).toString());
    process.send({ status: process.exitCode, stdout, stderr, output: stdout + stderr });
  });
}

function relay({ port, answered, binary }) {
  // Limit the heap size, so that a runaway command crashes instead of using up the machine's memory.
  const child = fork(import.meta.filename, [binary], {
    execArgv: ['--max-old-space-size=400', '--no-parallel-scavenge'],
    stdio: 'ignore',
  });
  const answer = (result) => {
    port.postMessage(result);
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  };
  child.on('message', answer).on('exit', () => answer(undefined));
  port.on('message', (run) => (run ? child.send(run) : child.kill('SIGKILL')));
}

function connect(binary) {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const relayed = { port: port2, answered, binary };
  new Worker(import.meta.filename, { workerData: { relayed }, transferList: [port2], execArgv: [] }).unref();
  return { port: port1, answered };
}

let connection;

export function runResident(binary, run) {
  connection ??= connect(binary);
  const { port, answered } = connection;
  Atomics.store(answered, 0, 0);
  port.postMessage(run);
  Atomics.wait(answered, 0, 0, timeoutMilliseconds);
  const result = receiveMessageOnPort(port)?.message;
  if (result) return result;
  port.postMessage(undefined);
  connection = undefined;
  throw new Error(`orgweave ${run.words.join(' ')} crashed, or did not end`);
}

if (workerData?.relayed) relay(workerData.relayed);
else if (process.argv[1] === import.meta.filename) serve(process.argv[2]);
