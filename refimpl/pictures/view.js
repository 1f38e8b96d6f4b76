"use strict";
// The view of the tree: which of its layouts is shown, at what scale, and which part.

// Scales. The tree's text has 12px at a scale of 1. Below LEGIBLE, a click zooms in and picks nothing.
const LEGIBLE = 0.6, READABLE = 11 / 12, LARGE = 1.3;
const SCROLLBAR = 16, INSET = 8;
const byId = (id) => document.getElementById(id);
const all = (selector) => [...document.querySelectorAll(selector)];
const { layouts, start, margin, padding, gap } = JSON.parse(byId("view").textContent);
const stage = byId("stage"), picture = stage.querySelector("svg"), size = picture.viewBox.baseVal;
const boxes = all("#stage .node");
let layout = layouts.find((candidate) => candidate.drawn), scale = 1, openingScale = 1;

function layOut(wanted) {
  if (wanted === layout) return;
  layout = wanted;
  picture.setAttribute("viewBox", `0 0 ${layout.width + 2 * margin} ${layout.height + 2 * margin}`);
  for (const path of all("#stage path")) path.setAttribute("d", layout.arcs[path.dataset.node]);
  boxes.forEach((box, i) => {
    const [width, height, rows] = layout.frames[i], chips = box.querySelectorAll(".chip").values();
    box.setAttribute("transform", `translate(${layout.corners[i]})`);
    box.querySelector(".box").setAttribute("width", width);
    box.querySelector(".box").setAttribute("height", height);
    box.querySelector(".cost").setAttribute("x", width - padding);
    for (const [y, count] of rows) {
      for (let placed = 0, x = padding; placed < count; placed++) {
        const chip = chips.next().value;
        chip.setAttribute("transform", `translate(${x} ${y})`);
        x += Number(chip.querySelector("rect")?.getAttribute("width")) + gap; // a chip without one ends its row
      }
    }
  });
}

function inView(place) {
  const box = boxes[place].getBoundingClientRect(), view = stage.getBoundingClientRect();
  return box.left >= view.left && box.right <= view.right && box.top >= view.top && box.bottom <= view.bottom;
}

// The node whose top is closest to where `reveal` would put it.
function nearest() {
  const view = stage.getBoundingClientRect();
  const distances = boxes.map((element) => {
    const box = element.getBoundingClientRect();
    return Math.hypot(box.left + box.width / 2 - view.left - view.width / 2, box.top - view.top - headroom(box));
  });
  return distances.reduce((best, distance, i) => (distance < distances[best] ? i : best), 0);
}

const headroom = (box) => Math.max(INSET, (stage.clientHeight - box.height) / 3);

// Of a box that is larger than the view, this shows the top left, which has its title and violations.
function reveal(place) {
  const box = boxes[place].getBoundingClientRect(), view = stage.getBoundingClientRect();
  stage.scrollBy(box.left - view.left - Math.max(INSET, (stage.clientWidth - box.width) / 2), box.top - view.top - headroom(box));
}

const fitting = () => Math.min((stage.offsetWidth - 2) / size.width, (stage.offsetHeight - 2) / size.height, LARGE);

function zoom(wanted, around) {
  const view = stage.getBoundingClientRect(), before = picture.getBoundingClientRect();
  const x = around?.clientX ?? view.left + view.width / 2, y = around?.clientY ?? view.top + view.height / 2;
  scale = Math.min(4, Math.max(wanted, Math.min(fitting(), 0.5)));
  stage.classList.toggle("far", scale < LEGIBLE);
  picture.style.width = `${size.width * scale}px`;
  picture.style.height = `${size.height * scale}px`;
  const after = picture.getBoundingClientRect(), growth = after.width / before.width;
  stage.scrollBy(after.left + (x - before.left) * growth - x, after.top + (y - before.top) * growth - y);
}

// Shows the whole tree if it can be read so. Otherwise the tree fills the width, or has its actual size if it is wider.
function openAt(place) {
  const room = stage.offsetWidth - SCROLLBAR;
  layOut(layouts.findLast(({ least }) => (least + 2 * margin) * READABLE <= room) ?? layouts[0]);
  const filling = Math.min(room / size.width, LARGE);
  zoom(fitting() >= READABLE ? fitting() : filling >= READABLE ? filling : 1);
  openingScale = scale;
  reveal(place);
}
