// Tells a screen reader what ipywidgets does not. It runs once, as a style element of the panel loads.
// Without it a slider has no name, and its value is its place in a list.
const panel = this.closest(".inventory-explorer");

function set(node, name, value) {
  if (node && node.getAttribute(name) !== value) node.setAttribute(name, value);
}

function setNumber(node, name, caption = "") {
  const number = parseFloat(caption.replace("−", "-").replaceAll(",", ""));
  if (!Number.isNaN(number)) set(node, name, String(number));
}

function describe() {
  for (const slider of panel.querySelectorAll(".widget-slider")) {
    const handle = slider.querySelector("[role=slider]");
    const label = slider.querySelector(".widget-label");
    const shown = slider.querySelector(".widget-readout").textContent;
    const [low, high] = label.title.split(" to ");
    set(handle, "aria-label", label.textContent);
    set(handle, "aria-valuetext", shown);
    setNumber(handle, "aria-valuenow", shown);
    setNumber(handle, "aria-valuemin", low);
    setNumber(handle, "aria-valuemax", high);
  }
  for (const control of panel.querySelectorAll(".inventory-step, .inventory-value input")) {
    set(control, "aria-label", control.title);
  }
  set(panel.querySelector(".inventory-picture"), "alt", ""); // Its description follows as text.
  set(panel.querySelector(".inventory-readout"), "aria-live", "polite");
}

describe();
new MutationObserver(describe).observe(panel, {
  subtree: true,
  childList: true,
  attributeFilter: ["aria-valuetext", "title"],
});
