// The part of Plotly's figure schema that can be painted on a canvas.

type Values = (number | null)[];
type OneOrEach<Value> = Value | Value[];
type Axis = { range?: number[]; type?: string };
type Font = { size?: number; color?: string; family?: string };

export interface Trace {
  type: string;
  mode?: string;
  visible?: boolean | "legendonly";
  opacity?: number;
  x?: Values;
  y?: Values;
  r?: Values;
  theta?: Values;
  yaxis?: string;
  line?: { color?: string; width?: number; dash?: string; shape?: string };
  fill?: string;
  fillcolor?: string;
  marker?: {
    color?: OneOrEach<string>;
    size?: OneOrEach<number>;
    symbol?: OneOrEach<string>;
    opacity?: number;
    line?: { color?: string; width?: number };
  };
  error_x?: { array: number[]; color: string; thickness: number };
  error_y?: object;
  text?: OneOrEach<string>;
  textposition?: OneOrEach<string>;
  textfont?: Font;
  cliponaxis?: boolean;
}

export interface Shape {
  type: string;
  yref?: string;
  x0: number;
  x1: number;
  fillcolor?: string;
  visible?: boolean | "legendonly";
}

export interface Layout {
  width: number;
  height: number;
  font: Font;
  xaxis?: Axis;
  yaxis?: Axis;
  yaxis2?: Axis;
  polar?: { sector: number[]; radialaxis: Axis; angularaxis: { rotation?: number; direction?: string } };
  shapes?: Shape[];
  bargap?: number;
}

/** An element that Plotly has drawn in. Its layout has the ranges that the user zoomed to. */
export interface Plot extends HTMLElement {
  data: Trace[];
  layout: Layout;
}
