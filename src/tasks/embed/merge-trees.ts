// This module does a three-way merge of uniorg trees. The base, `written`, is the original document. One side,
// `theirs`, has the changes of earlier unified plugins. The other side, `published`, has orgweave's changes,
// and wins any conflict.

import { diffArrays } from 'diff';

/** A `UniorgNode` declares only the fields of uniorg's nodes that orgweave uses. */
export interface UniorgNode {
  type: string;
  children?: UniorgNode[];
  level?: number;
  rawValue?: string;
  key?: string;
  value?: string;
  data?: { hProperties?: object };
}

/** Position fields are ignored when nodes are compared, because they change whenever earlier text changes. */
const positionFields = new Set(['position', 'contentsBegin', 'contentsEnd']);

const serialiseNode = (node: UniorgNode): string =>
  JSON.stringify(node, (key, value) => (positionFields.has(key) ? undefined : value));

/**
 * Each of these functions returns a key for matching nodes between two trees. They run from strictest to
 * loosest: the whole node, then its type and name, then only its type.
 */
const matchKeys = [
  serialiseNode,
  ({ type, rawValue, key }: UniorgNode): string => `${type} ${rawValue ?? key}`,
  ({ type }: UniorgNode): string => type,
];

/**
 * An `AlignedRun` is one hunk of a diff between two trees. It holds consecutive nodes of the original document,
 * and the nodes that replace them in the changed tree.
 */
interface AlignedRun {
  written: UniorgNode[];
  other: UniorgNode[];
  /** `isPair` is true if one original node was matched with exactly one node of the changed tree. */
  isPair: boolean;
}

/**
 * Match up two lists of nodes. First diff the lists by the strictest of the given keys. Then diff the nodes
 * that are still unmatched by the next key, and so on.
 */
function alignNodes(
  written: UniorgNode[],
  other: UniorgNode[],
  [matchKey, ...looser]: typeof matchKeys,
): AlignedRun[] {
  if (written.length + other.length === 0) return [];
  if (!matchKey || written.length === 0 || other.length === 0) return [{ written, other, isPair: false }];
  const runs: AlignedRun[] = [];
  const [restWritten, restOther] = [[...written], [...other]];
  let gap: [UniorgNode[], UniorgNode[]] = [[], []];
  for (const { added, removed, count } of diffArrays(written.map(matchKey), other.map(matchKey))) {
    const [left, right] = [
      added ? [] : restWritten.splice(0, count),
      removed ? [] : restOther.splice(0, count),
    ];
    if (added || removed) gap = [gap[0].concat(left), gap[1].concat(right)];
    else {
      runs.push(...alignNodes(...gap, looser));
      gap = [[], []];
      for (const [index, node] of left.entries())
        runs.push({ written: [node], other: right.slice(index, index + 1), isPair: true });
    }
  }
  return [...runs, ...alignNodes(...gap, looser)];
}

/** An `OnPair` callback receives a node of orgweave's tree, and the corresponding node of the merged tree. */
type OnPair = (published: UniorgNode, result: UniorgNode) => void;

function mergeNode(written: UniorgNode, theirs: UniorgNode, published: UniorgNode, onPair: OnPair): UniorgNode {
  if (serialiseNode(written) === serialiseNode(published)) return theirs;
  if (!written.children || !theirs.children || !published.children) return published;
  const hasSameFields =
    serialiseNode({ ...written, children: [] }) === serialiseNode({ ...published, children: [] });
  const children = mergeLists(written.children, theirs.children, published.children, onPair);
  return { ...(hasSameFields ? theirs : published), children };
}

function mergeLists(
  written: UniorgNode[],
  theirs: UniorgNode[],
  published: UniorgNode[],
  onPair: OnPair,
): UniorgNode[] {
  const theirVersion = new Map<UniorgNode, UniorgNode>();
  /**
   * This map holds the nodes that earlier unified plugins inserted. It maps each node of the original document
   * to the nodes that were inserted just before it.
   */
  const addedBefore = new Map<UniorgNode | undefined, UniorgNode[]>();
  let pendingAdditions: UniorgNode[] = [];
  for (const {
    written: [first],
    other,
    isPair,
  } of alignNodes(written, theirs, matchKeys)) {
    if (isPair && first && other[0]) {
      theirVersion.set(first, other[0]);
      addedBefore.set(first, pendingAdditions);
      pendingAdditions = [];
    } else pendingAdditions = pendingAdditions.concat(other);
  }

  const merged = alignNodes(written, published, matchKeys.slice(0, -1)).flatMap(
    ({ written: own, other, isPair }) => {
      const added = own.flatMap((node) => addedBefore.get(node) ?? []);
      const [node, version] = [own[0], own.map((each) => theirVersion.get(each)).find(Boolean)];
      // If an earlier unified plugin removed a node, drop orgweave's version of that node too. For example, a
      // removed directive shows no code.
      if (node && !version) return added;
      const results =
        isPair && node && version ? other.map((each) => mergeNode(node, version, each, onPair)) : other;
      for (const [index, each] of other.entries()) onPair(each, results[index] ?? each);
      return [...added, ...results];
    },
  );
  return [...merged, ...pendingAdditions];
}

/**
 * Replace section nodes by their children. The merge ignores sections, because a transcluded heading changes
 * which section the following text belongs to.
 */
const flattenSections = (nodes: readonly UniorgNode[] = []): UniorgNode[] =>
  nodes.flatMap((node) => (node.type === 'section' ? flattenSections(node.children) : node));

function sectionsIn(nodes: readonly UniorgNode[] = []): UniorgNode[] {
  return nodes.filter(({ type }) => type === 'section').flatMap((node) => [node, ...sectionsIn(node.children)]);
}

/**
 * Merge orgweave's changes (`published`) into the site's tree (`theirs`), in place. Return the merged node for
 * each heading of `published`, in order.
 */
export function mergeUniorgTrees(
  theirs: UniorgNode,
  written: UniorgNode,
  published: UniorgNode,
): (UniorgNode | undefined)[] {
  const results = new Map<UniorgNode, UniorgNode>();
  const [a, b, c] = [written, theirs, published].map(({ children }) => flattenSections(children)) as [
    UniorgNode[],
    UniorgNode[],
    UniorgNode[],
  ];
  const nodes = mergeLists(a, b, c, (node, result) => results.set(node, result));

  const sections = new Map(sectionsIn(theirs.children).map((section) => [section.children?.[0], section]));
  const top: UniorgNode[] = [];
  const open: { level: number; children: UniorgNode[] }[] = [];
  for (const node of nodes) {
    if (node.type === 'headline') {
      const section = { level: node.level ?? 1, children: [] };
      while ((open.at(-1)?.level ?? 0) >= section.level) open.pop();
      (open.at(-1)?.children ?? top).push({
        type: 'section',
        ...sections.get(node),
        children: section.children,
      });
      open.push(section);
    }
    (open.at(-1)?.children ?? top).push(node);
  }
  theirs.children = top;
  return c.filter(({ type }) => type === 'headline').map((heading) => results.get(heading));
}
