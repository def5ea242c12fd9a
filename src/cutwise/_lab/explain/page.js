"use strict";

const byId = (id) => document.getElementById(id);
const { source, chapters, outcome } = JSON.parse(byId("data").textContent);
const CONFLICT = -1;
const LINE = 36, NODE_HEIGHT = 24, MARGIN = 76, LONGEST_LABEL = 16;
let chapter = null, chapterIndex = 0, frameIndex = 0;

// Strings among the children become text nodes, so that no name is ever read as markup.
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children) element.append(child);
  return element;
}
const html = (tag, attributes, children = []) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes, children = []) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function refill(id, children) {
  byId(id).replaceChildren();
  filled(byId(id), {}, children);
}

function centre(container, element) {
  if (!element) return;
  const outer = container.getBoundingClientRect(), inner = element.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom - 20)
    container.scrollTop += inner.top - outer.top - outer.height * 0.6;
  if (inner.left < outer.left || inner.right > outer.right)
    container.scrollLeft += inner.left - outer.left - outer.width * 0.6;
}

function stateOf(node, frame) {
  if (node.id === CONFLICT) return frameIndex ? "undone" : "";
  if (node.id === frame.pivot) return "pivot";
  if (frame.marked.includes(node.id)) return "marked";
  const passed = frame.pivot !== null && frame.rule !== "inverse-arc" && node.id > frame.pivot;
  return passed || node.level > frame.level ? "undone" : "";
}

function showGraph(graph, frame) {
  const label = (node) => {
    const letters = [...node.label];
    return letters.length > LONGEST_LABEL ? `${letters.slice(0, 7).join("")}…${letters.slice(-8).join("")}` : node.label;
  };
  const widthOf = (node) => 8 * label(node).length + 18;
  const widest = graph.nodes.reduce((most, node) => Math.max(most, widthOf(node)), 0);
  const columns = graph.nodes.reduce((most, node) => Math.max(most, node.column + 1), 1);
  const lines = graph.bands.reduce((sum, band) => sum + band.lines, 0);
  const canvas = byId("canvas"), room = canvas.offsetWidth - 16;
  const pitch = Math.max(widest + 22, Math.min(widest + 110, (room - MARGIN) / columns));
  const line = Math.max(NODE_HEIGHT + 4, Math.min(LINE * 1.5, (canvas.offsetHeight - 16) / lines));
  const width = Math.max(room, MARGIN + columns * pitch);
  const x = (node) => MARGIN + node.column * pitch + widest / 2;
  const y = (node) => (node.line + 0.5) * line;
  const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
  const focus = frameIndex ? frame.pivot : CONFLICT;

  const bands = graph.bands.flatMap((band, index) => [
    index % 2 ? "" : svg("rect", { class: "band", y: band.top * line, width, height: band.lines * line }),
    svg("text", { class: "band-label", x: 12, y: (band.top + 0.5) * line + 4 }, [`level ${band.level}`]),
  ]);
  const edges = graph.nodes.flatMap((node) => node.causes.map((id) => {
    const cause = nodes.get(id);
    const from = x(cause) + widthOf(cause) / 2, to = x(node) - widthOf(node) / 2 - 1;
    // An edge along one line arches over the nodes in between.
    const arch = cause.line === node.line && node.column - cause.column > 1 ? 0.7 * line : 0;
    const bend = Math.min(70, (to - from) * 0.6);
    return svg("path", {
      class: `edge ${node.id === focus ? "active" : stateOf(node, frame)}`,
      d: `M${from},${y(cause)} C${from + bend},${y(cause) - arch} ${to - bend},${y(node) - arch} ${to},${y(node)}`,
    });
  }));
  const boxes = graph.nodes.map((node) => svg("g", { class: `node ${node.kind} ${stateOf(node, frame)}` }, [
    svg("title", {}, [`${node.label}: ${node.why}${node.undrawn ? ` (${node.undrawn} causes not drawn)` : ""}`]),
    svg("rect", {
      x: x(node) - widthOf(node) / 2, y: y(node) - NODE_HEIGHT / 2,
      width: widthOf(node), height: NODE_HEIGHT, rx: node.kind === "decided" ? 2 : NODE_HEIGHT / 2,
    }),
    svg("text", { x: x(node), y: y(node) }, [label(node)]),
  ]));
  const arrow = svg("marker", {
    id: "arrow", markerUnits: "userSpaceOnUse", markerWidth: 8, markerHeight: 8, refX: 8, refY: 4, orient: "auto",
  }, [svg("path", { d: "M0,0 L8,4 L0,8 z" })]);
  canvas.replaceChildren(svg("svg", { width, height: lines * line }, [arrow, ...bands, ...edges, ...boxes]));
  centre(canvas, boxes[graph.nodes.findIndex((node) => node.id === (focus ?? frame.marked[0]))]);
}

function showTrail(graph, frame) {
  const literals = graph.nodes.filter((node) => node.id !== CONFLICT);
  refill("trail", literals.map((node, index) => {
    const opens = node.level !== literals[index - 1]?.level;
    return html("div", { class: `${stateOf(node, frame)} ${opens ? "opens" : ""}` }, [
      html("span", {}, [opens ? node.level : ""]), html("b", {}, [node.label]), html("span", { title: node.why }, [node.why]),
    ]);
  }));
  centre(byId("trail"), byId("trail").querySelector(".pivot") ?? byId("trail").lastChild);
  byId("extent").textContent =
    literals.length < chapter.trailSize ? `The ${literals.length} of ${chapter.trailSize} literals that matter here` : "";
}

function showRow(id, name, frame, isCurrent, pivot) {
  byId(id).classList.toggle("current", isCurrent);
  if (!frame) return refill(id, []);
  const [terms, leftOut, degree] = frame.row;
  const parts = terms.map(([coefficient, literal, value, level, isPivot]) => {
    const truth = ["false", "true"][value] ?? "unassigned";
    return html("span", { class: `term ${truth} ${isPivot || literal.replace(/^~/, "") === pivot ? "pivot" : ""}`, title: truth }, [
      html("b", {}, [coefficient]), literal, value === null ? "" : html("sub", {}, [`@${level}`]),
    ]);
  });
  if (leftOut) parts.push(`[${leftOut}\u00a0more]`);
  const sum = parts.length ? parts.flatMap((part) => [" + ", part]).slice(1) : ["0"];
  refill(id, [
    html("b", {}, [name]),
    html("div", { class: "terms" }, [...sum, ` ≥\u00a0${degree}`]),
    html("span", { class: "slack" }, [`slack ${frame.slack}`]),
  ]);
}

function openChapter(index) {
  chapter = chapters[chapterIndex = index];
  byId("chapters").selectedIndex = index;
  refill("steps", chapter.frames.map((frame, place) => {
    const button = html("button", { class: frame.side }, [html("span", {}, [frame.action]), html("span", {}, [frame.slack])]);
    button.onclick = () => show(index, place);
    return button;
  }));
}

function show(index, place) {
  if (chapter !== chapters[index]) openChapter(index);
  frameIndex = place;
  const frames = chapter.frames, frame = frames[place];
  const latest = (side) => frames.slice(0, place + 1).findLast((earlier) => earlier.side === side);
  const hasReason = frame.pivot !== null && frame.rule !== "inverse-arc";
  byId("action").textContent = frame.action[0].toUpperCase() + frame.action.slice(1);
  byId("remark").textContent = frame.remark;
  const pivot = chapter.graphs[frame.graph].nodes.find((node) => node.id === frame.pivot)?.label.replace(/^~/, "");
  const name = frame.rule === "learn" ? "Learned" : "Conflict";
  showRow("conflict", name, latest("conflict"), frame.side === "conflict", pivot);
  showRow("reason", "Reason", hasReason && latest("reason"), frame.side === "reason");
  showGraph(chapter.graphs[frame.graph], frame);
  showTrail(chapter.graphs[frame.graph], frame);
  byId("steps").querySelector("[aria-current]")?.removeAttribute("aria-current");
  byId("steps").children[place].setAttribute("aria-current", "step");
  centre(byId("steps"), byId("steps").children[place]);
  byId("place").textContent = `step ${place + 1} of ${frames.length}`;
  byId("back").disabled = !index && !place;
  byId("forward").disabled = index === chapters.length - 1 && place === frames.length - 1;
}

function forward() {
  if (frameIndex + 1 < chapter.frames.length) show(chapterIndex, frameIndex + 1);
  else if (chapterIndex + 1 < chapters.length) show(chapterIndex + 1, 0);
}

function back() {
  if (frameIndex) show(chapterIndex, frameIndex - 1);
  else if (chapterIndex) show(chapterIndex - 1, chapters[chapterIndex - 1].frames.length - 1);
}

function start() {
  const keys = {
    ArrowRight: forward,
    ArrowLeft: back,
    Home: () => show(chapterIndex, 0),
    End: () => show(chapterIndex, chapter.frames.length - 1),
  };
  refill("chapters", chapters.map(({ title }) => html("option", {}, [title])));
  byId("chapters").onchange = (event) => show(event.target.selectedIndex, 0);
  byId("canvas").onscroll = ({ target }) => target.style.setProperty("--scrolled", `${target.scrollLeft}px`);
  byId("forward").onclick = forward;
  byId("back").onclick = back;
  addEventListener("resize", () => show(chapterIndex, frameIndex));
  addEventListener("keydown", (event) => {
    if (event.key in keys && !(event.altKey || event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      keys[event.key]();
    }
  });
  show(0, 0);
}

document.title = `${source}: conflict analysis`;
byId("source").textContent = source;
byId("outcome").textContent = outcome;
if (chapters.length) start();
else for (const element of document.querySelectorAll("main, button, select")) element.remove();
