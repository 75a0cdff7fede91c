// Run All selects the last cell, and JupyterLab scrolls to it: past a lesson's guess, to its answer.
// So the first widget to appear goes back to the top. This runs as its style element loads.
const notebook = this.closest(".jp-Notebook");
const [last, beforeLast] = [...(notebook?.querySelectorAll(".jp-Cell") ?? [])].reverse();
const isFirst = notebook?.querySelector("style[data-live]") === this;
const isAtEnd = last?.contains(this) || beforeLast?.contains(this); // Shift+Enter leads there too.
if (isFirst && !isAtEnd && last.classList.contains("jp-mod-active")) {
  this.closest(".jp-WindowedPanel-outer")?.scrollTo(0, 0);
}
