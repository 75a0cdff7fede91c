// A browser cannot number each paper's pages by itself, nor start each paper on a fresh sheet.
// So this deals the blocks of each booklet onto pages of a size that fits both A4 and Letter.
// A booklet holds sections, and a section stays on one page if it can. No block is split.
// Each booklet ends with a copy of #ending, which is measured only once.

const room = (240 * 96) / 25.4 - 2; // the height of .body, in pixels
const booklets = [...document.querySelectorAll(".booklet")];
const ending = document.querySelector("#ending");
const heights = new Map();
for (const block of document.querySelectorAll(":is(.booklet, #ending) > section > *")) {
  heights.set(block, block.getBoundingClientRect().height);
}
const heightOf = (blocks) => blocks.reduce((sum, block) => sum + heights.get(block), 0);

function pagesOf(booklet) {
  const pages = [[]];
  const fits = (blocks) => heightOf([...pages.at(-1), ...blocks]) <= room;
  const turn = () => pages.at(-1).length && pages.push([]);
  for (const section of [...booklet.querySelectorAll(":scope > section"), ...ending.children]) {
    const blocks = [...section.children];
    const wellUsed = heightOf(pages.at(-1)) > room * (booklet.matches(".key") ? 0.7 : 0.4);
    const whole = wellUsed && heightOf(blocks) <= room;
    if (section.matches(".fresh") || !fits(whole ? blocks : blocks.slice(0, 2))) turn();
    for (const block of blocks) {
      if (!fits([block])) turn();
      pages.at(-1).push(block);
    }
  }
  if (pages.length % 2 && booklets.length > 1) pages.push([]);
  return pages;
}

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

for (const booklet of booklets) {
  const header = booklet.querySelector("header");
  const pages = pagesOf(booklet).map((blocks, index, all) => {
    const top = header.cloneNode(true);
    top.append(element("span", "number", `Page ${index + 1} of ${all.length}`));
    const own = blocks.map((block) => (ending.contains(block) ? block.cloneNode(true) : block));
    const body = element("div", "body", ...own);
    if (!blocks.length) body.append(element("p", "quiet", booklet.dataset.blank));
    if (heightOf(blocks) > room) own[0].style.zoom = (0.97 * room) / heightOf(blocks);
    return element("div", "page", top, body);
  });
  booklet.replaceChildren(...pages);
}
ending.remove();
