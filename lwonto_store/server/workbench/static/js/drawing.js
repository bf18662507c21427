// The drawing of the constraint graph around a term. The server draws it; here its concepts become links.

import { browse } from "./api.js";
import { button, card, counted, h, select } from "./dom.js";
import { saveFile } from "./download.js";
import { slot } from "./feedback.js";
import { naming } from "./naming.js";

const SVG = "http://www.w3.org/2000/svg";
const DEPTHS = [
  ["0", "Nothing below"],
  ["1", "1 step below"],
  ["2", "2 steps below"],
  ["3", "3 steps below"],
];
let depth = "1";

export function drawingCard(operand, term, link) {
  const place = slot();
  let source = "";
  const draw = () =>
    place.load(async (signal) => {
      const asked = { term: term.name, depth: Number(depth), names: naming() === "labels" ? "labels" : "curies" };
      const drawn = await browse("drawing", operand, asked, { signal, label: "Drawing" });
      source = drawn.svg;
      const below = drawn.left_out > 0 && `${counted(drawn.left_out, "more concept")} below`;
      const disjoint = drawn.disjoint_left_out > 0 && counted(drawn.disjoint_left_out, "disjoint concept");
      const rest = [below, disjoint].filter(Boolean).join(", and ");
      return [h(".drawing", picture(source, link)), rest ? h("p.pager.soft.small", `Not drawn: ${rest}.`) : null];
    });
  const zoom = button(".quiet.small.push", "Zoom", () => {
    zoom.ariaPressed = place.querySelector(".drawing")?.classList.toggle("actual");
  });
  const choose = (chosen) => {
    depth = chosen;
    draw();
  };
  const save = button(".quiet.small", "SVG", () => saveFile("constraint-graph.svg", source), { title: "Download" });
  draw();
  return Object.assign(card("Constraint graph", [zoom, save, select(DEPTHS, depth, choose, "Depth")], place), { draw });
}

function picture(svg, link) {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  root.setAttribute("role", "group");
  // It shrinks to fit, but only as far as it can be read.
  root.style.minWidth = `${root.getAttribute("width") * 0.65}px`;
  for (const concept of root.querySelectorAll(".concept")) {
    const anchor = document.createElementNS(SVG, "a");
    anchor.setAttribute("href", link(concept.dataset.term));
    concept.replaceWith(anchor);
    anchor.append(concept);
  }
  return root;
}
