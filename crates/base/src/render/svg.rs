//! SVG, with its own background and a dark scheme, so that it reads on any page.

use std::io::{self, Write};

use super::layout::{Arrangement, LINE_HEIGHT, MARGIN, PADDING, Point, Route, shown};
use super::{Edge, Graph, Shape, Style};

const DARK: &str = "@media (prefers-color-scheme:dark){.calc-lr .paper{fill:#16191f}.calc-lr text{fill:#e6e9ef}\
.calc-lr .edge path{stroke:#9aa5b5}.calc-lr marker path{fill:#9aa5b5}.calc-lr .plain rect{fill:#232c3b;stroke:#7f9bc7}\
.calc-lr .leaf rect{fill:#3a3220;stroke:#d1a94a}.calc-lr .faint rect{fill:#16191f}.calc-lr .wrong rect{fill:#452224;stroke:#ff7b72}\
.calc-lr .inherited rect{fill:#1b3a2a}.calc-lr .synthesized rect{fill:#3b2542}.calc-lr .apart{fill:#16191f}\
.calc-lr .edge.inherited path{stroke:#5cc98a}.calc-lr .edge.synthesized path{stroke:#d391e6}}";

/// For SVG and HTML.
pub fn escape_markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn write(graph: &Graph, arrangement: &Arrangement, out: &mut dyn Write) -> io::Result<()> {
    let (width, height) = (arrangement.size.x + 2.0 * MARGIN, arrangement.size.y + 2.0 * MARGIN);
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"calc-lr\" width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"'DejaVu Sans Mono',Menlo,Consolas,monospace\" font-size=\"14\" fill=\"#1c2330\">"
    )?;
    writeln!(out, "<style>.calc-lr text{{white-space:pre}}{DARK}</style>")?;
    writeln!(
        out,
        "<marker id=\"arrow\" viewBox=\"0 0 10 10\" refX=\"10\" refY=\"5\" markerWidth=\"7\" markerHeight=\"7\" orient=\"auto-start-reverse\">\
         <path d=\"M0 1L10 5L0 9z\" fill=\"#55617a\"/></marker>"
    )?;
    writeln!(
        out,
        "<rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n<g transform=\"translate({MARGIN} {MARGIN})\">"
    )?;
    for (edge, route) in graph.edges.iter().zip(&arrangement.routes) {
        write_edge(out, graph, edge, route)?;
    }
    for (index, (node, &(corner, size))) in graph.nodes.iter().zip(&arrangement.boxes).enumerate() {
        write_box(out, index, node, (corner, size), graph.tree_size() > 0)?;
    }
    writeln!(out, "</g>\n</svg>")
}

fn write_edge(out: &mut dyn Write, graph: &Graph, edge: &Edge, route: &Route) -> io::Result<()> {
    let is_branch = edge.to < graph.tree_size();
    let has_attributes = graph.tree_size() < graph.nodes.len();
    let (class, stroke) = match graph.nodes[edge.to].style {
        Style::Inherited => (" inherited", "#1e7d46"),
        Style::Synthesized => (" synthesized", "#8e3aa8"),
        _ => ("", "#55617a"),
    };
    let ending = match (is_branch, route.is_backward) {
        (true, _) if has_attributes => " stroke-dasharray=\"2 3\"",
        (true, _) => "",
        (_, true) => " marker-start=\"url(#arrow)\"",
        _ => " marker-end=\"url(#arrow)\"",
    };
    write!(out, "<g class=\"edge{class}\" data-from=\"{}\" data-to=\"{}\">", edge.from, edge.to)?;
    let path = path(route);
    write!(out, "<path d=\"{path}\" fill=\"none\" stroke=\"{stroke}\" stroke-width=\"1.2\"{ending}/>")?;
    if !edge.label.is_empty() {
        write_text(out, route.label, " text-anchor=\"middle\"", &edge.label)?;
    }
    if route.is_stub {
        let beside = Point { x: route.end().x + 4.0, y: route.end().y + 4.0 };
        write_text(out, beside, " font-weight=\"bold\"", &edge.to.to_string())?;
    }
    writeln!(out, "</g>")
}

fn write_box(
    out: &mut dyn Write,
    index: usize,
    node: &Shape,
    (corner, size): (Point, Point),
    is_centred: bool,
) -> io::Result<()> {
    let (class, paint) = match node.style {
        Style::Plain => ("plain", "fill=\"#eef3fb\" stroke=\"#4a6a9d\""),
        Style::Leaf => ("leaf", "fill=\"#fff4d6\" stroke=\"#a87b12\""),
        Style::Faint => ("faint", "fill=\"#fff\" stroke=\"#8b93a1\" stroke-dasharray=\"3 2\""),
        Style::Wrong => ("wrong", "fill=\"#fde7e7\" stroke=\"#c62828\" stroke-width=\"2.5\""),
        Style::Inherited => ("inherited", "fill=\"#e6f6ec\" stroke=\"#1e7d46\""),
        Style::Synthesized => ("synthesized", "fill=\"#f7ebfb\" stroke=\"#8e3aa8\""),
    };
    write!(out, "<g class=\"node {class}\" data-node=\"{index}\">")?;
    write!(
        out,
        "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"6\" {paint}/>",
        corner.x, corner.y, size.x, size.y
    )?;
    let baseline = |line: usize| corner.y + PADDING / 2.0 + LINE_HEIGHT * (line as f32 + 0.75);
    if node.set_apart > 0 {
        let top = baseline(node.lines.len() - node.set_apart) + LINE_HEIGHT / 4.0;
        let (left, width, height) = (corner.x + 3.0, size.x - 6.0, corner.y + size.y - 3.0 - top);
        write!(
            out,
            "<path class=\"apart\" d=\"M{left:.1} {top:.1}h{width:.1}v{height:.1}H{left:.1}z\" fill=\"#fff\" stroke=\"#8b93a1\" stroke-width=\"0.6\"/>"
        )?;
    }
    let middle = corner.x + size.x / 2.0;
    let title_at = Point { x: middle, y: baseline(0) };
    write_text(out, title_at, " text-anchor=\"middle\" font-weight=\"bold\"", &node.title)?;
    for (line, text) in node.lines.iter().enumerate() {
        let (x, anchor) =
            if is_centred { (middle, " text-anchor=\"middle\"") } else { (corner.x + PADDING, "") };
        write_text(out, Point { x, y: baseline(line + 1) }, anchor, text)?;
    }
    writeln!(out, "</g>")
}

fn write_text(out: &mut dyn Write, at: Point, attributes: &str, text: &str) -> io::Result<()> {
    let text = escape_markup(&shown(text));
    write!(out, "<text x=\"{:.1}\" y=\"{:.1}\"{attributes}>{text}</text>", at.x, at.y)
}

fn path(route: &Route) -> String {
    let points = |points: &[Point]| {
        points.iter().map(|point| format!("{:.1} {:.1}", point.x, point.y)).collect::<Vec<_>>().join(" ")
    };
    let curves: String = route.curves.iter().map(|curve| format!("C{}", points(curve))).collect();
    format!("M{}{curves}", points(&[route.start]))
}
