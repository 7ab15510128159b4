// This module runs a GitHub workflow's steps on this machine. GitHub's own library evaluates the expressions.

import path from 'node:path';
import { data, Evaluator, Lexer, Parser } from '@actions/expressions';
import { parse } from 'yaml';
import { sandbox } from './sandbox.js';

function evaluate(expression, contexts) {
  const tree = new Parser(new Lexer(expression).lex().tokens, Object.keys(contexts), []).parse();
  return new Evaluator(tree, JSON.parse(JSON.stringify(contexts), data.reviver)).evaluate().coerceString();
}

const interpolate = (value, contexts) =>
  String(value).replace(/\$\{\{(.*?)\}\}/g, (_, expression) => evaluate(expression, contexts));

const interpolateAll = (values = {}, contexts = {}) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, interpolate(value, contexts)]));

/**
 * Run the composite action in the folder `action`, as a runner does in `workspace`. A step that uses
 * another action is not run: its inputs are returned in `used`, under that action's name.
 */
export function runAction(action, workspace, { inputs = {}, event = {} } = {}) {
  const manifest = parse(action.read('action.yml'));
  const defaults = Object.entries(manifest.inputs).map(([name, input]) => [name, input.default ?? '']);
  const contexts = {
    inputs: { ...Object.fromEntries(defaults), ...interpolateAll(inputs) },
    github: { event },
    steps: {},
  };
  const result = { status: 0, output: '', used: {} };
  for (const step of manifest.runs.steps) {
    if (step.if && evaluate(step.if, contexts) !== 'true') continue;
    if (step.uses) {
      result.used[step.uses.split('@')[0]] = interpolateAll(step.with, contexts);
      continue;
    }
    const temporary = sandbox({ script: interpolate(step.run, contexts), outputs: '' });
    const { status, output } = workspace.exec(
      step.shell,
      ['--noprofile', '--norc', '-eo', 'pipefail', temporary.path('script')],
      {
        cwd: path.resolve(workspace.folder, interpolate(step['working-directory'] ?? '.', contexts)),
        env: {
          ...interpolateAll(step.env, contexts),
          GITHUB_ACTION_PATH: action.folder,
          RUNNER_TEMP: temporary.folder,
          GITHUB_OUTPUT: temporary.path('outputs'),
        },
      },
    );
    result.output += output;
    if (status !== 0) return { ...result, status };
    const outputs = [...temporary.read('outputs').matchAll(/^(.+?)=(.*)$/gm)].map((match) => match.slice(1));
    if (step.id) contexts.steps[step.id] = { outputs: Object.fromEntries(outputs) };
  }
  return result;
}

/** Make the checkout that actions/checkout makes by default: one commit, fetched by its ref, with no branch. */
export function shallowCheckout(origin, ref = 'main') {
  const workspace = sandbox();
  workspace.git('init');
  workspace.git('remote', 'add', 'origin', `file://${origin.folder}`);
  workspace.git('fetch', '--no-tags', '--depth=1', 'origin', ref);
  workspace.git('checkout', '--detach', 'FETCH_HEAD');
  return workspace;
}
