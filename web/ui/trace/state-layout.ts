import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import { words } from "../../../gsm/codec/codec";
import type { StateChart } from "../../../gsm/machine";

export const LINE_PIXELS = 13;
const LETTER_PIXELS = 6.6;

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly states: readonly (Box & { readonly name: string })[];
  readonly arrows: readonly {
    readonly from: string;
    readonly to: string;
    readonly events: readonly string[];
    readonly path: string;
    readonly x: number;
    readonly y: number;
  }[];
}

export const ANY_STATE = "any other state";

/** A curve that touches the middle of each stretch between the points. */
function curve(points: readonly { x: number; y: number }[]): string {
  const bends = points.slice(1, -1).map(({ x, y }, index) => {
    const next = points[index + 2];
    return index === points.length - 3
      ? `Q${x} ${y} ${next.x} ${next.y}`
      : `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
  });
  return `M${points[0].x} ${points[0].y} ${bends.join(" ")}`;
}

/** Events that leave a state as it is are not drawn. */
export function draw({ states, otherwise = {} }: StateChart): Drawing {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>().setGraph({
    nodesep: 24,
    ranksep: 26,
    edgesep: 14,
    marginx: 12,
    marginy: 12,
  });
  const events = new Map<string, string[]>();
  for (const [from, row] of [...Object.entries(states), [ANY_STATE, otherwise] as const]) {
    const moves = Object.entries(row).flatMap(([event, { to }]) => (to && to !== from ? [{ event, to }] : []));
    if (from !== ANY_STATE || moves.length > 0) graph.setNode(from, { width: 8 * words(from).length + 28, height: 28 });
    for (const { event, to } of moves) {
      const names = [...(events.get(`${from} ${to}`) ?? []), words(event)];
      events.set(`${from} ${to}`, names);
      const width = LETTER_PIXELS * Math.max(...names.map(({ length }) => length));
      graph.setEdge(from, to, { width, height: LINE_PIXELS * names.length, labelpos: "c" });
    }
  }
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    states: graph.nodes().map((name) => ({ x: 0, y: 0, ...graph.node(name), name })),
    arrows: graph.edges().map((edge) => {
      const { points = [], x = 0, y = 0 } = graph.edge(edge);
      return { from: edge.v, to: edge.w, events: events.get(`${edge.v} ${edge.w}`) ?? [], path: curve(points), x, y };
    }),
  };
}
