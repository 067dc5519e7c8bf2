"use strict";
const byId = (id) => document.getElementById(id);
const { entries, cards } = JSON.parse(byId("cards").textContent);
const [text, card] = [byId("text"), byId("card")];
const words = [...text.querySelectorAll("[data-w]")];
const HOVER_DELAY = 120; // milliseconds, so that the pointer can cross other words on its way to the card
let current = null;
let hovering = 0;

// Strings are only ever appended as text, so nothing in a thesaurus can become markup.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}
const japanese = (tag, content, className = "") => element(tag, { lang: "ja", className }, content);
const note = (content, tag = "div") => content && element(tag, { className: "note" }, content);
const section = (title, tag, items) =>
  items.length ? element("section", {}, element("h3", {}, title), element(tag, {}, ...items)) : null;

function meaningOf([place, sense, classPlace]) {
  const [usual, headword, reading, pos, senses, classes] = entries[place];
  // An entry with several senses has none marked as meant here unless one was chosen.
  const here = senses.length === 1 ? 0 : sense;
  return { usual, headword, reading: reading === usual ? "" : reading, pos, senses, classes, here, classPlace };
}

function briefly(meaning) {
  const { usual, reading, senses, classes, here, classPlace } = meaningOf(meaning);
  const gist = senses[Math.max(here, 0)]?.[0].split("; ").slice(0, 3).join("; ") || classes[Math.max(classPlace, 0)];
  return element("li", {}, japanese("b", usual), reading && japanese("span", `【${reading}】`), " ", gist);
}

function boxed(className, name, [gloss, , tags] = [], lead = null) {
  const lines = [name && japanese("div", name), gloss && element("div", {}, gloss), note(tags)];
  return lines.some(Boolean) && element("div", { className }, lead, ...lines);
}

function asWritten(word) {
  const copy = word.cloneNode(true);
  copy.querySelectorAll("rt").forEach((ruby) => ruby.remove());
  return copy.textContent;
}

function cardOf(word) {
  const [meaning, steps, parts, alternatives, runnerUp = -1] = cards[word.dataset.w];
  const { usual, headword, reading, pos, senses, classes, here, classPlace } = meaningOf(meaning);
  const [, sensePos, tags] = senses[here] ?? [];
  // The runner-up is a sense, a class or both, as the chosen meaning is.
  const [secondSense, secondClass] = meaning.slice(1).map((chosen) => (chosen < 0 ? -1 : runnerUp));
  const otherSenses = senses.flatMap(([other, , otherTags], at) =>
    at === here || at === secondSense || !other
      ? []
      : element("li", { value: at + 1 }, other, " ", otherTags !== tags && note(otherTags && `(${otherTags})`, "span")),
  );
  const otherClasses = classes.flatMap((name, at) => (at === classPlace || at === secondClass ? [] : japanese("li", name)));
  return [
    japanese("h2", usual),
    reading && japanese("span", reading, "reading"),
    element("div", { className: "note" }, sensePos || pos, headword !== usual && japanese("span", ` · also ${headword}`)),
    boxed("here", classes[classPlace], senses[here]),
    boxed("second", classes[secondClass], senses[secondSense], element("i", {}, "or")),
    steps.length && section("Form here", "p", [japanese("b", asWritten(word)), " ", steps.join(" + ")]),
    section("Contains", "ul", parts.map(briefly)),
    section("Or perhaps", "ul", alternatives.map(briefly)),
    section(here < 0 ? "Senses" : "Other senses", "ol", otherSenses),
    section(classPlace < 0 ? "Classes" : "Other classes", "ul", otherClasses),
  ].filter(Boolean);
}

function show(word) {
  clearTimeout(hovering);
  current?.classList.remove("current");
  current = word;
  word.classList.add("current");
  byId("word").replaceChildren(...cardOf(word));
  card.className = "open";
  card.scrollTop = 0;
  card.classList.toggle("above", word.getBoundingClientRect().bottom + 8 > card.getBoundingClientRect().top);
}

function close() {
  clearTimeout(hovering);
  if (card.contains(document.activeElement)) text.focus({ preventScroll: true });
  current?.classList.remove("current");
  card.className = "";
  byId("word").replaceChildren();
}

const isBelowHeader = (node) => node.getBoundingClientRect().bottom > document.querySelector("header").offsetHeight + 16;
const isInView = (word) => isBelowHeader(word) && word.getBoundingClientRect().top < innerHeight;

// The block is found first, since measuring a word makes the browser lay out its whole block.
function firstInView() {
  for (const block of [...text.querySelectorAll(".block")].filter(isBelowHeader)) {
    const found = [...block.querySelectorAll("[data-w]")].find(isBelowHeader);
    if (found) return found;
  }
  return words.at(-1);
}

function startOfParagraph(at) {
  const paragraph = words[at]?.closest("p");
  while (paragraph?.contains(words[at - 1] ?? null)) at -= 1;
  return at;
}

function nextParagraph(at) {
  const paragraph = words[at].closest("p");
  while (paragraph.contains(words[at] ?? null)) at += 1;
  return at;
}

const MOVES = {
  ArrowRight: (at) => at + 1,
  ArrowLeft: (at) => at - 1,
  ArrowDown: nextParagraph,
  ArrowUp: (at) => startOfParagraph(at - 1),
  Enter: (at) => at,
};

// The whole text is one tab stop. After the reader has scrolled away, the keys start again from what is in view.
function move(step) {
  const word = current && isInView(current) ? (words[step(words.indexOf(current))] ?? current) : firstInView();
  if (!word) return;
  word.scrollIntoView({ block: "nearest" });
  show(word);
}

text.addEventListener("keydown", (event) => {
  if (!MOVES[event.key] || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  move(MOVES[event.key]);
});
text.addEventListener("focus", () => text.matches(":focus-visible") && move(MOVES.Enter));
text.addEventListener("pointermove", (event) => {
  clearTimeout(hovering);
  const word = event.pointerType === "mouse" && !event.buttons && event.target.closest("[data-w]");
  if (word && !word.classList.contains("current")) hovering = setTimeout(show, HOVER_DELAY, word);
});
text.addEventListener("pointerleave", () => clearTimeout(hovering));
text.addEventListener("click", (event) => {
  const word = event.target.closest("[data-w]");
  if (word) show(word);
  else close();
});
const setFurigana = () => text.classList.toggle("bare", !byId("furigana").checked);
byId("furigana").addEventListener("change", setFurigana);
addEventListener("pageshow", setFurigana); // a browser may restore the box on reloading
byId("close").addEventListener("click", close);

// Left to find the next tab stop, Chromium lays out the whole text on the way, which takes seconds in a novel.
function tab(event) {
  const stops = [document.body, byId("furigana"), text, card];
  const at = stops.indexOf(document.activeElement);
  const next = at >= 0 && stops[at + (event.shiftKey ? -1 : 1)];
  if (!next || next === document.body) return;
  next.focus({ preventScroll: true });
  if (next === document.activeElement) event.preventDefault();
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") close();
  else if (event.key === "Tab" && !event.altKey && !event.ctrlKey && !event.metaKey) tab(event);
});
