// What the reader can pick and press. This follows view.js in one script.

const MOST_BUTTONS = 300, MOST_DIMMED = 1000;
const { vertices, edges, columns, tables, known, nodes } = JSON.parse(byId("data").textContent);
const hint = byId("status").textContent;
const NOTHING = { key: "", vertices: new Set(), text: hint, nodes: [], full: [] };
let picked = NOTHING, current = -1, drag = null, touched = false;

// Picking: some vertices, the nodes to light, and those of them to fill.

const counted = (n, one, many = one + "s") => `${n.toLocaleString("en")} ${n === 1 ? one : many}`;
const cut = (text) => (text.length > 100 ? text.slice(0, 99) + "\u2026" : text);
const where = (test) => nodes.flatMap((node, i) => (test(node) ? [i] : []));

// A group is a vertex of a minor: a node holds it if it holds any of its members.
function ofGroups(groups) {
  const groupOf = new Map(groups.flatMap((group, i) => group.map((v) => [v, i])));
  const held = (node) => new Set(node.bag.filter((v) => groupOf.has(v)).map((v) => groupOf.get(v))).size;
  const some = where((node) => held(node) > 0), full = where((node) => held(node) === groups.length);
  const what = groupOf.size > groups.length ? "vertices of the minor" : "vertices";
  const text = groups.length === 1 ? spread(groups[0], some)
    : `Some of these ${groups.length} ${what} are in ${counted(some.length, "node")}, and all of them in ${full.length || "none"}.`;
  return { key: JSON.stringify(groups), vertices: new Set(groupOf.keys()), nodes: some, full, text };
}

function spread(group, holders) {
  const set = new Set(holders), parts = holders.filter((i) => !set.has(nodes[i].above)).length;
  const shape = holders.length < 2 ? "" : parts === 1 ? ", which form a subtree" : `, which fall into ${parts} separate parts`;
  return `${group.length > 1 ? "The merged vertex" : "Vertex"} ${cut(vertices[group[0]])} is in ${counted(holders.length, "node")}${shape}.` +
    (group.length > 1 ? "" : columnsOf(group[0]));
}

// In a query, a vertex stands for the columns that it equates.
function columnsOf(vertex) {
  const own = columns.filter(([v]) => v === vertex).map(([, name]) => cut(name));
  return own.length ? ` ${own.length > 1 ? "Its columns are" : "Its column is"} ${own.join(", ")}.` : "";
}

function ofEdge(edge) {
  const { name, vertices: members } = edges[edge], key = `edge ${edge}`;
  const users = where((node) => node.cover.some(([e]) => e === edge));
  if (edge >= known) return { ...NOTHING, key, edge, nodes: users, text: `The hypergraph has no edge ${cut(name)}.` };
  const { full, vertices: set } = ofGroups(members.map((v) => [v]));
  const text = `Edge ${cut(name)} = {${cut(members.map((v) => vertices[v]).join(", "))}} lies in ` +
    `${counted(full.length, "bag")} and is used by ${counted(users.length, "cover")}.` +
    (edge in tables ? ` Its table is ${cut(tables[edge])}.` : "");
  return { key, edge, vertices: set, nodes: [...new Set([...full, ...users])].sort((a, b) => a - b), full, text };
}

function pick(choice) {
  picked = choice;
  const lit = new Set(picked.nodes), full = new Set(picked.full);
  stage.classList.toggle("picking", picked !== NOTHING && nodes.length <= MOST_DIMMED);
  boxes.forEach((box, i) => {
    box.classList.toggle("lit", lit.has(i));
    box.classList.toggle("full", full.has(i));
  });
  for (const arc of all("#stage .arc")) {
    const place = +arc.dataset.node, { bag, above } = nodes[place];
    const shared = lit.has(place) && lit.has(above) && bag.some((v) => picked.vertices.has(v) && nodes[above].bag.includes(v));
    if (arc.classList.toggle("lit", shared)) arc.parentNode.append(arc); // on top of its siblings
  }
  byId("status").textContent = picked.text;
  lightNames(document);
}

function lightNames(within) {
  for (const element of within.querySelectorAll(".vertex, .edge, [data-set]")) {
    const { vertex, edge, set } = element.dataset;
    const lit = set ? picked.key === JSON.stringify(JSON.parse(set)) : edge ? +edge === picked.edge : picked.vertices.has(+vertex);
    element.classList.toggle("lit", lit);
    if (element.tagName === "BUTTON") element.setAttribute("aria-pressed", lit);
  }
}

// The side panel. Names only ever become text nodes.

function make(tag, children, className = "") {
  const element = Object.assign(document.createElement(tag), { className });
  for (const child of children) element.append(child);
  return element;
}

function buttons(sort, entries, most = Infinity) {
  const row = make("p", entries.slice(0, most).map(([number, text]) => {
    const button = make("button", [text], sort);
    button.dataset[sort] = number;
    return button;
  }));
  if (entries.length > most) row.append(make("span", [`and ${(entries.length - most).toLocaleString("en")} more`], "muted"));
  return row;
}

function listNames() {
  const wanted = byId("search").value.toLowerCase();
  const matches = (name) => name.toLowerCase().includes(wanted);
  // A vertex is named after just one of its columns. So a search shows the columns that match in its place.
  const byColumn = wanted ? columns.filter(([, name]) => matches(name)) : [];
  const shown = new Set(byColumn.map(([v]) => v));
  const byName = [...vertices.entries()].filter(([v, name]) => matches(name) && !shown.has(v));
  const ofEdges = edges.map(({ name }, e) => [e, name]).filter(([e, name]) => matches(name) || matches(tables[e] ?? ""));
  const rows = [buttons("vertex", [...byColumn, ...byName], MOST_BUTTONS), buttons("edge", ofEdges, MOST_BUTTONS)];
  byId("names").replaceChildren(...(rows.some((row) => row.firstChild) ? rows : [make("p", ["No such name."], "muted")]));
  lightNames(byId("names"));
}

function visit(place) {
  boxes[current]?.classList.remove("current");
  current = place;
  if ((byId("node").hidden = place < 0)) return;
  const { title, bag, cover } = nodes[place];
  boxes[place].classList.add("current");
  byId("node").replaceChildren(
    make("h2", [title]),
    buttons("vertex", bag.map((v) => [v, vertices[v]])),
    buttons("edge", cover.map(([e, share]) => [e, share + edges[e].name])),
  );
  lightNames(byId("node"));
  if (scale < LEGIBLE) zoom(1);
  if (!inView(place)) reveal(place);
}

function step(direction) {
  const places = picked.nodes.length ? picked.nodes : [...nodes.keys()];
  if (!places.length) return;
  visit(direction > 0 ? places.find((i) => i > current) ?? places[0] : places.findLast((i) => i < current) ?? places.at(-1));
}

// Events.

const KEYS = {
  "+": () => zoom(scale * 1.4), "=": () => zoom(scale * 1.4), "-": () => zoom(scale / 1.4),
  0: () => zoom(fitting()), 1: () => zoom(1), n: () => step(1), p: () => step(-1),
  Home: () => nodes.length && openAt(start),
  "/": () => byId("search").focus(), Escape: () => { pick(NOTHING); visit(-1); },
};

for (const type of ["pointerdown", "keydown", "wheel"]) document.addEventListener(type, () => { touched = true; });

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(KEYS, event.key)) return;
  if (event.target === byId("search")) return;
  event.preventDefault();
  KEYS[event.key]();
});

document.addEventListener("click", (event) => {
  const { target } = event, inTree = stage.contains(target);
  const element = target.closest("button, .vertex, .edge, .node");
  if (inTree && drag?.moved) return;
  if (inTree && scale < LEGIBLE) return zoom(1, event);
  if (!element) return inTree && target !== stage && KEYS.Escape();
  const { key, vertex, edge, set, node } = element.dataset;
  if (key) return KEYS[key]();
  if (element.matches(".node")) return visit(boxes.indexOf(element));
  const choice = set ? ofGroups(JSON.parse(set)) : vertex ? ofGroups([[+vertex]]) : edge ? ofEdge(+edge) : NOTHING;
  pick(choice.key === picked.key && !node ? NOTHING : choice);
  const best = picked.full.length ? picked.full : picked.nodes;
  if (node) visit(+node);
  else if (!inTree && best.length && !best.some(inView)) reveal(best[0]);
});

stage.addEventListener("pointerdown", (event) => {
  const onScrollbar = event.target === stage && (event.offsetX >= stage.clientWidth || event.offsetY >= stage.clientHeight);
  const grabs = event.pointerType === "mouse" && !onScrollbar;
  drag = grabs ? { x: event.clientX, y: event.clientY, left: stage.scrollLeft, top: stage.scrollTop } : null;
});
stage.addEventListener("pointermove", (event) => {
  if (!drag || event.buttons !== 1) return;
  const dx = event.clientX - drag.x, dy = event.clientY - drag.y;
  if ((drag.moved ||= Math.hypot(dx, dy) > 4)) stage.scrollTo(drag.left - dx, drag.top - dy);
});
stage.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoom(scale * Math.exp(-event.deltaY / 300), event);
}, { passive: false });

byId("search").addEventListener("input", listNames);
byId("search").addEventListener("keydown", ({ key }) => {
  const found = all("#names button");
  const called = (spelling) => found.find((button) => spelling(button.textContent) === spelling(byId("search").value));
  if (key === "Enter" && found.length) {
    pick(NOTHING); // or else the click would let go of what was picked before, under another of its names
    (called((text) => text) ?? called((text) => text.toLowerCase()) ?? found[0]).click();
  }
  if (key === "Enter" || key === "Escape") stage.focus();
});

listNames();
document.body.classList.toggle("treeless", !nodes.length);
if (nodes.length) {
  // A notebook may give the page its width only later. Once the reader has zoomed, the view is left to them.
  let width = 0;
  const adapt = () => {
    if (stage.offsetWidth === width || scale !== openingScale) return;
    width = stage.offsetWidth;
    if (width) openAt(touched ? nearest() : start);
  };
  adapt();
  new ResizeObserver(adapt).observe(stage, { box: "border-box" });
}
