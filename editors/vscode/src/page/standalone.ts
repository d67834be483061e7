import { element } from "./draw";

const PAINT = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray"];
const FONT = ["font-family", "font-size", "font-style", "font-weight", "text-anchor"];

/** The picture as an SVG file, with the theme's colours written into it. */
export function standalone(picture: SVGSVGElement): string {
  const copy = picture.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll("rect, path, text");
  picture.querySelectorAll("rect, path, text").forEach((original, index) => {
    const style = getComputedStyle(original);
    for (const property of original.tagName === "text" ? ["fill", ...FONT] : PAINT) {
      copies[index]?.setAttribute(property, style.getPropertyValue(property));
    }
  });
  const { width, height } = picture.viewBox.baseVal;
  copy.setAttribute("width", String(width));
  copy.setAttribute("height", String(height));
  copy.prepend(element("rect", { width, height, fill: getComputedStyle(document.body).backgroundColor }));
  return `${new XMLSerializer().serializeToString(copy)}\n`;
}
