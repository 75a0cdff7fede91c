// What a browser refuses to a page that was opened from disk.
if (location.protocol === "file:") {
  // It may not read another page, so a search result has no excerpt.
  DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
  // A link to a notebook would show it as text, so the page hands over a copy of its own.
  // It does so on the click, which can come before a long page has finished loading.
  addEventListener("click", ({ target }) => {
    const link = target.closest("a[data-copy]");
    if (link) link.href = `data:application/x-ipynb+json;base64,${link.dataset.copy}`;
  });
}
