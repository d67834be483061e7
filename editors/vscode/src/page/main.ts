// The script of the diagram's page.

import type { FromPage, ToPage } from "../messages";
import { draw } from "./draw";
import { standalone } from "./standalone";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

/** Below this, text is too small to read, and scrolling is better. */
const SMALLEST_FIT = 0.7;
const LARGEST_FIT = 1.25;
const ZOOM_STEP = 1.25;

const extension = acquireVsCodeApi();
const canvas = required("main");
let picture: SVGSVGElement | undefined;
let drawn = "";
let zoom = 1;

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if (data.type === "export") {
    save();
  } else if (JSON.stringify(data.diagram) !== drawn) {
    drawn = JSON.stringify(data.diagram);
    picture = draw(data.diagram, (term) => {
      extension.postMessage({ type: "open", term });
    });
    canvas.replaceChildren(picture);
    const { omitted } = data.diagram;
    required("#omitted").textContent = omitted > 0 ? `${omitted.toLocaleString("en")} more not shown` : "";
    resize();
  }
});
window.addEventListener("resize", resize);
required("#export").addEventListener("click", save);
for (const [button, factor] of [["#zoom-in", ZOOM_STEP] as const, ["#zoom-out", 1 / ZOOM_STEP] as const]) {
  required(button).addEventListener("click", () => {
    zoom *= factor;
    resize();
  });
}
extension.postMessage({ type: "ready" });

function resize(): void {
  if (picture) {
    const { width, height } = picture.viewBox.baseVal;
    const fit = Math.min(LARGEST_FIT, canvas.offsetWidth / width, canvas.offsetHeight / height);
    const scale = zoom * Math.max(SMALLEST_FIT, fit);
    picture.setAttribute("width", String(Math.floor(width * scale)));
    picture.setAttribute("height", String(Math.floor(height * scale)));
    picture.querySelector(".focus")?.scrollIntoView({ block: "center", inline: "center" });
  }
}

function save(): void {
  if (picture) {
    extension.postMessage({ type: "save", svg: standalone(picture) });
  }
}

function required(selector: string): HTMLElement {
  const found = document.querySelector<HTMLElement>(selector);
  if (!found) {
    throw new Error(`the page has no ${selector}`);
  }
  return found;
}
