// A three-way merge of uniorg trees. Earlier plugins have changed the written document in one way, and publishing
// changes it in another. The result has both changes, and where they conflict it has what is published.

import { diffArrays } from 'diff';

/** As much of uniorg's nodes as we use. */
export interface Node {
  type: string;
  children?: Node[];
  level?: number;
  rawValue?: string;
  key?: string;
  value?: string;
  data?: { hProperties?: object };
}

/** These change whenever something before the node does. */
const placeFields = new Set(['position', 'contentsBegin', 'contentsEnd']);

const spellingOf = (node: Node): string =>
  JSON.stringify(node, (key, value) => (placeFields.has(key) ? undefined : value));

/** The ways to tell that two nodes are the same one, from the strictest to the loosest. */
const likenesses = [
  spellingOf,
  ({ type, rawValue, key }: Node): string => `${type} ${rawValue ?? key}`,
  ({ type }: Node): string => type,
];

/** Some nodes of the written document, and what stands in their place in another version. */
interface Stretch {
  written: Node[];
  other: Node[];
  /** Whether it is one node, and its other version. */
  isPair: boolean;
}

function aligned(written: Node[], other: Node[], [likeness, ...looser]: typeof likenesses): Stretch[] {
  if (written.length + other.length === 0) return [];
  if (!likeness || written.length === 0 || other.length === 0) return [{ written, other, isPair: false }];
  const stretches: Stretch[] = [];
  const [restWritten, restOther] = [[...written], [...other]];
  let gap: [Node[], Node[]] = [[], []];
  for (const { added, removed, count } of diffArrays(written.map(likeness), other.map(likeness))) {
    const [left, right] = [
      added ? [] : restWritten.splice(0, count),
      removed ? [] : restOther.splice(0, count),
    ];
    if (added || removed) gap = [gap[0].concat(left), gap[1].concat(right)];
    else {
      stretches.push(...aligned(...gap, looser));
      gap = [[], []];
      for (const [index, node] of left.entries())
        stretches.push({ written: [node], other: right.slice(index, index + 1), isPair: true });
    }
  }
  return [...stretches, ...aligned(...gap, looser)];
}

/** Calls `onPair` with each node of the result that stands for one of `published`. */
type OnPair = (published: Node, result: Node) => void;

function mergedNode(written: Node, theirs: Node, published: Node, onPair: OnPair): Node {
  if (spellingOf(written) === spellingOf(published)) return theirs;
  if (!written.children || !theirs.children || !published.children) return published;
  const hasSameFields = spellingOf({ ...written, children: [] }) === spellingOf({ ...published, children: [] });
  const children = mergedLists(written.children, theirs.children, published.children, onPair);
  return { ...(hasSameFields ? theirs : published), children };
}

function mergedLists(written: Node[], theirs: Node[], published: Node[], onPair: OnPair): Node[] {
  const theirVersion = new Map<Node, Node>();
  /** What earlier plugins added, by the written node that it comes before. */
  const addedBefore = new Map<Node | undefined, Node[]>();
  let waiting: Node[] = [];
  for (const {
    written: [first],
    other,
    isPair,
  } of aligned(written, theirs, likenesses)) {
    if (isPair && first && other[0]) {
      theirVersion.set(first, other[0]);
      addedBefore.set(first, waiting);
      waiting = [];
    } else waiting = waiting.concat(other);
  }

  const merged = aligned(written, published, likenesses.slice(0, -1)).flatMap(
    ({ written: own, other, isPair }) => {
      const added = own.flatMap((node) => addedBefore.get(node) ?? []);
      const [node, version] = [own[0], own.map((each) => theirVersion.get(each)).find(Boolean)];
      // A directive that an earlier plugin has removed shows nothing.
      if (node && !version) return added;
      const results =
        isPair && node && version ? other.map((each) => mergedNode(node, version, each, onPair)) : other;
      for (const [index, each] of other.entries()) onPair(each, results[index] ?? each);
      return [...added, ...results];
    },
  );
  return [...merged, ...waiting];
}

/** A transcluded heading changes which section the text after it is in, so the merge works without sections. */
const flattened = (nodes: readonly Node[] = []): Node[] =>
  nodes.flatMap((node) => (node.type === 'section' ? flattened(node.children) : node));

function sectionsIn(nodes: readonly Node[] = []): Node[] {
  return nodes.filter(({ type }) => type === 'section').flatMap((node) => [node, ...sectionsIn(node.children)]);
}

/** Changes `theirs` in place. Gives the heading in it that stands for each heading of `published`. */
export function mergeInto(theirs: Node, written: Node, published: Node): (Node | undefined)[] {
  const results = new Map<Node, Node>();
  const [a, b, c] = [written, theirs, published].map(({ children }) => flattened(children)) as [
    Node[],
    Node[],
    Node[],
  ];
  const nodes = mergedLists(a, b, c, (node, result) => results.set(node, result));

  const sections = new Map(sectionsIn(theirs.children).map((section) => [section.children?.[0], section]));
  const top: Node[] = [];
  const open: { level: number; children: Node[] }[] = [];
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
