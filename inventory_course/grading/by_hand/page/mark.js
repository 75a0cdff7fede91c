// The marking page. A student's text goes in by textContent alone. What goes in by innerHTML
// is the instructor's own: the question and the model answer.

const COMMENT_KEYS = "abcdefghi";
const TO_DO = ["unmarked", "in doubt"];
const SIGNS = { right: "✓", "follow-through": "✓", partial: "◐", wrong: "✗", form: "✗", error: "✗" };
const NO_SERVER = "The marking program does not answer. If it has stopped, run inventory-course mark again, and use the new page that it opens.";

const $ = (id) => document.getElementById(id);
const marker = crypto.randomUUID();
const seen = []; // the answers that were on show before this one
const commentLists = new Map(); // by question, so that a comment keeps its key
let view = null;
let ticks = []; // the share earned of each criterion, or none if the rubric has not been used
let lastTick = -1;
let named = false;
let busy = false;
let overtaken = false; // a save was refused, and the marker has yet to choose between two marks

// Talking to the server

function place(changes = {}) {
  return { marker, named, question: view?.question ?? "", answer: view?.answer ?? "", ...changes };
}

async function post(action, body) {
  try {
    const response = await fetch(action + location.search, {
      method: "POST",
      body: JSON.stringify(body),
      keepalive: action === "leave",
      signal: AbortSignal.timeout(60_000),
    });
    if (response.ok || response.status === 409) return await response.json();
    return { refused: await response.text() };
  } catch {
    return { refused: NO_SERVER };
  }
}

async function request(action, body) {
  setBusy(true);
  const reply = await post(action, body);
  setBusy(false);
  return reply;
}

function setBusy(value) {
  busy = $("mark").readOnly = $("words").readOnly = value;
  document.body.setAttribute("aria-busy", value);
}

async function go(action, changes = {}, { remember = true } = {}) {
  if (busy || isDirty()) {
    if (!busy) complain("What you entered is not saved. Press Enter to save it, or U to undo it.");
    if (view) drawHeader();
    return false;
  }
  const reply = await request(action, { place: place(changes) });
  if (reply.refused) {
    complain(reply.refused);
    if (view) drawHeader();
    return false;
  }
  named = changes.named ?? named;
  arrive(reply.view, "", remember);
  return true;
}

async function save({ mark = $("mark").value, clearing = false } = {}) {
  if (overtaken) return;
  if (!clearing && !isDirty() && ["marked", "blank"].includes(view.state)) return go("next");
  if (!clearing && !mark.trim()) {
    return complain("There is no mark to save. Tick the rubric, type a mark, or press 0 for no points.");
  }
  const draft = { version: view.version, mark, ticks: clearing ? [] : ticks, words: $("words").value };
  const reply = await request("save", { place: place(), draft });
  if (reply.refused && reply.view) return beOvertaken(reply);
  if (reply.refused) return complain(`NOT SAVED. ${reply.refused} What you entered is still here.`);
  const saved = reply.view.pile.find((one) => one.answer === view.answer);
  const said = clearing ? "the mark was taken away" : `saved ${saved.mark} of ${view.points}`;
  arrive(reply.view, `${saved.label}: ${said}.`);
}

function beOvertaken(reply) {
  if (reply.view.version.question !== view.version.question) ticks = [];
  view = reply.view;
  overtaken = true;
  draw();
  const shares = view.ticks.map((share, index) => `${index + 1} ${{ 1: "✓", 0.5: "◐", 0: "✗" }[share]}`);
  const theirs = [
    view.mark ? `The gradebook has ${view.mark} of ${view.points}` : "The gradebook has no mark",
    shares.length ? `, with the ticks ${shares.join(", ")}` : "",
    view.words ? `, and the comment: ${view.words}` : ".",
  ];
  complain(`NOT SAVED. ${reply.refused} ${theirs.join("")}`);
  $("work").focus();
}

// What the marker has entered

function isDirty() {
  if (!view) return false;
  const words = $("words").value.trim();
  return $("mark").value.trim() !== view.mark || words !== view.words || `${ticks}` !== `${view.ticks}`;
}

function undo() {
  ticks = [...view.ticks];
  lastTick = -1;
  overtaken = false;
  $("mark").value = view.mark;
  $("words").value = view.words;
  $("trouble").hidden = true;
  drawDraft();
}

function setTicks(shareOf) {
  ticks = view.rubric.map((_, index) => shareOf(index));
  const sum = view.rubric.reduce((total, [, points], index) => total + points * ticks[index], 0);
  $("mark").value = rounded(sum);
  drawDraft();
}

function tick(which, share = ticks[which] ? 0 : 1) {
  if (which < 0 || which >= view.rubric.length) return;
  lastTick = which;
  setTicks((index) => (index === which ? share : (ticks[index] ?? 0)));
}

function tickAll(share) {
  setTicks(() => share);
  $("mark").value = rounded(share * view.points);
}

function commentLines() {
  return $("words").value.split("\n").map((line) => line.trim()).filter(Boolean);
}

function toggleComment(text) {
  if (text === undefined) return;
  const lines = $("words").value.trim().split("\n");
  const others = lines.filter((line) => line.trim() !== text);
  $("words").value = (others.length < lines.length ? others : [...lines, text]).join("\n").trim();
  drawDraft();
}

function rounded(points) {
  return String(Number(points.toFixed(4)));
}

// Drawing

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function complain(reason) {
  $("reason").textContent = reason;
  $("choice").hidden = !overtaken;
  $("trouble").hidden = false;
  $("status").textContent = "";
}

function arrive(next, said, remember = true) {
  const moved = view?.answer !== next.answer;
  if (view && moved && remember) seen.push({ question: view.question, answer: view.answer });
  view = next;
  draw();
  undo();
  if (moved) $("work").scrollTop = 0;
  $("work").focus();
  $("status").textContent = `${said} ${whatIsLeft(moved)}`.trim();
}

function whatIsLeft(moved) {
  const left = view.pile.filter((one) => TO_DO.includes(one.state)).length;
  if (left) return moved || TO_DO.includes(view.state) ? "" : `Left to mark: ${left}, perhaps with another marker.`;
  if (view.questions.some((one) => one.left)) return "This question is finished. Press Q for the next.";
  return `Every answer is marked. Now run: inventory-course grade ${document.body.dataset.assignment}`;
}

function draw() {
  drawHeader();
  drawQuestion();
  drawAnswer();
  drawRubric();
  drawComments();
  drawDraft();
}

function stateOf(one) {
  return one.state === "marked" ? `${one.mark} of ${view.points}` : one.state;
}

function drawHeader() {
  const titled = (one) => new Option(`${one.title} (${one.left} left)`, one.question);
  $("questions").replaceChildren(...view.questions.map(titled));
  $("questions").value = view.question;
  const listed = named ? [...view.pile].sort((a, b) => a.label.localeCompare(b.label)) : view.pile;
  $("pile").replaceChildren(...listed.map((one) => new Option(`${one.label}: ${stateOf(one)}`, one.answer)));
  $("pile").value = view.answer;
  const count = (state) => view.pile.filter((one) => one.state === state).length;
  const written = view.pile.length - count("blank");
  const others = ["in doubt", "blank"].filter(count).map((state) => `, ${count(state)} ${state}`);
  Object.assign($("bar"), { max: written || 1, value: count("marked") });
  $("progress").textContent = `${count("marked")} of ${written} marked${others.join("")}`;
  $("named").checked = named;
}

function drawQuestion() {
  $("asked").innerHTML = view.asked;
  $("story").innerHTML = view.story;
  $("model").innerHTML = view.model;
  $("guide").hidden = !view.model;
  $("parts").hidden = !view.parts.length;
  $("parts").tBodies[0].replaceChildren(...view.parts.map(partRow));
}

function partRow(part) {
  const figures = (text) => text.replaceAll(", ", ",\n");
  const sign = SIGNS[part.state] ?? "";
  const theirs = part.state === "blank" ? "blank" : `${sign} ${part.theirs}`.trim();
  const colour = sign ? part.state : "";
  const label = element("td", { textContent: part.label });
  const asked = element("td", { innerHTML: part.question });
  if (!part.right) {
    // Code has no figure to compare, and the checker's words stand in its place.
    asked.colSpan = 3;
    asked.prepend(element("b", { className: colour, textContent: theirs }));
    return element("tr", {}, label, asked);
  }
  const right = element("td", { className: "figure", textContent: figures(part.right) });
  const given = element("td", { className: `figure ${colour}`, textContent: figures(theirs) });
  if (part.state === "follow-through") {
    given.append(element("br", {}), element("small", { textContent: "right method" }));
  }
  return element("tr", {}, label, asked, right, given);
}

function counted(count, noun) {
  return count ? `${count} ${noun}${count === 1 ? "" : "s"}` : "";
}

function drawAnswer() {
  const here = view.pile.find((one) => one.answer === view.answer);
  const words = view.pieces.filter((piece) => piece.kind === "words").map((piece) => piece.content);
  const length = words.join(" ").split(/\s+/).filter(Boolean).length;
  $("who").textContent = here.label;
  const pictures = view.pieces.filter((piece) => piece.kind === "picture").length;
  const size = here.state === "blank" ? [] : [counted(length, "word"), counted(pictures, "picture")];
  $("state").textContent = [stateOf(here), ...size].filter(Boolean).join("; ");
  $("notices").replaceChildren(...view.notices.map((textContent) => element("p", { textContent })));
  $("answer").replaceChildren(...view.pieces.map(({ kind, content }) => {
    if (kind === "picture") return element("img", { src: content, alt: "A picture in the answer" });
    return element(kind === "words" ? "p" : "pre", { className: kind, textContent: content, dir: "auto" });
  }));
}

function drawRubric() {
  $("ticking").hidden = !view.rubric.length;
  $("points").textContent = view.points;
  document.querySelector("[data-key=s]").hidden = !view.rubric.length;
  $("rubric").replaceChildren(...view.rubric.map(([text], index) => element(
    "label", { className: "criterion" },
    index < 9 ? element("kbd", { textContent: index + 1 }) : "",
    element("input", { type: "checkbox", onchange: () => (busy ? drawDraft() : tick(index)) }),
    element("span", { textContent: text }),
    element("b"),
  )));
}

function comments() {
  return commentLists.get(view.question);
}

function drawComments() {
  // Those with keys stay where they are while they are in use. The commonest take any free key.
  const keyed = (comments() ?? []).slice(0, COMMENT_KEYS.length);
  const waiting = view.comments.filter((text) => !keyed.includes(text));
  const kept = keyed.map((text) => (view.comments.includes(text) ? text : waiting.shift()));
  commentLists.set(view.question, [...kept, ...waiting]);
  $("comments").replaceChildren(...comments().flatMap((text, index) => {
    if (text === undefined) return [];
    const key = index < COMMENT_KEYS.length ? element("kbd", { textContent: COMMENT_KEYS[index].toUpperCase() }) : "";
    return element("button", { value: text, onclick: whenReady(() => toggleComment(text)) }, key, " ", text);
  }));
}

function drawDraft() {
  view.rubric.forEach(([, points], index) => {
    const row = $("rubric").children[index];
    const share = ticks[index] ?? 0;
    Object.assign(row.querySelector("input"), { checked: share === 1, indeterminate: share === 0.5 });
    row.querySelector("b").textContent = `${rounded(share * points)} / ${points}`;
  });
  const lines = commentLines();
  for (const button of $("comments").children) button.setAttribute("aria-pressed", lines.includes(button.value));
}

// Keys and clicks

function step(by) {
  const here = view.pile.findIndex((one) => one.answer === view.answer);
  const beyond = by > 0 ? view.pile.slice(here + 1) : view.pile.slice(0, here).reverse();
  const next = beyond.find((one) => one.state !== "blank" || view.state === "blank");
  if (next) go("show", { answer: next.answer });
  else $("status").textContent = by > 0 ? "This is the last answer." : "This is the first answer.";
}

async function goBack() {
  if (seen.length && (await go("show", seen.at(-1), { remember: false }))) seen.pop();
}

function nextQuestion() {
  const here = view.questions.findIndex((one) => one.question === view.question);
  go("show", { question: view.questions[(here + 1) % view.questions.length].question, answer: "" });
}

function overwrite() {
  if (!overtaken) return;
  overtaken = false;
  if (isDirty() || view.state === "in doubt") save();
  else undo();
}

function takeAway() {
  if (view.mark && confirm("Take this mark and its ticks away? The comment stays.")) save({ mark: "", clearing: true });
}

function typeMark(digit) {
  $("mark").focus();
  if (digit) $("mark").value = digit;
  else $("mark").select();
}

const COMMANDS = {
  enter: () => save(),
  0: () => tickAll(0),
  t: () => tickAll(1),
  s: () => tick(lastTick, 0.5),
  m: () => typeMark(),
  w: () => $("words").focus(),
  arrowleft: () => step(-1),
  arrowright: () => step(1),
  n: () => go("next"),
  p: goBack,
  q: nextQuestion,
  l: () => $("pile").focus(),
  v: () => go("show", { named: !named }),
  u: undo,
  o: overwrite,
  x: takeAway,
};

function commandFor(key) {
  if (/^\d$/.test(key) && !view.rubric.length) return () => typeMark(key);
  if (/^[1-9]$/.test(key)) return () => tick(key - 1);
  if (key.length === 1 && COMMENT_KEYS.includes(key)) return () => toggleComment(comments()[COMMENT_KEYS.indexOf(key)]);
  return COMMANDS[key];
}

// On a keyboard with other letters, or with digits that need Shift, a key is known by its place.
function keyOf(event) {
  const place = /^(?:Key|Digit)(.)$/.exec(event.code)?.[1];
  const isLatin = /^[a-z0-9]$/i.test(event.key);
  return (place && !isLatin ? place : event.key).toLowerCase();
}

function onKey(event) {
  const key = keyOf(event);
  const target = event.target;
  if (!view || event.isComposing || event.keyCode === 229 || event.altKey) return;
  if (key === "escape") {
    drawHeader();
    return $("work").focus();
  }
  if (target.matches("select")) {
    if (key === "enter") choose(target);
    return;
  }
  if (key === "enter") {
    if (event.shiftKey || target.matches("button:focus-visible, a")) return;
  } else if (event.ctrlKey || event.metaKey || target.matches("#mark, #words")) {
    return;
  }
  const command = commandFor(key);
  if (!command) return;
  event.preventDefault();
  if (!busy && !event.repeat) command();
}

function choose(list) {
  go("show", list.id === "pile" ? { answer: list.value } : { question: list.value, answer: "" });
}

function whenReady(command) {
  return () => {
    $("work").focus();
    if (view && !busy) command();
  };
}

document.addEventListener("keydown", onKey);
for (const button of document.querySelectorAll("[data-key]")) button.onclick = whenReady(COMMANDS[button.dataset.key]);
$("save").onclick = whenReady(save);
$("overwrite").onclick = whenReady(overwrite);
$("yield").onclick = whenReady(undo);
$("named").onchange = COMMANDS.v;
$("words").oninput = () => view && drawDraft();
for (const list of [$("pile"), $("questions")]) {
  // With the keys, a list changes at every step through it, so there it waits for Enter.
  let byKey = false;
  list.onkeydown = (event) => (byKey = event.key !== " " && !event.altKey);
  list.onpointerdown = () => (byKey = false);
  list.onchange = () => byKey || choose(list);
}

addEventListener("beforeunload", (event) => isDirty() && event.preventDefault());
addEventListener("pagehide", () => post("leave", { place: place() }));
setInterval(async () => {
  if (!view || busy) return;
  const { refused } = await post("stay", { place: place() });
  if (refused && $("trouble").hidden) complain(refused);
}, 30_000);

go("show");
