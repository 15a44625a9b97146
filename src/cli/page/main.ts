/** Ties the two panes together: what is pointed at or selected in one shows in the other. */

import { type PageData, PER_ROW } from "../inspect/page-data.ts";
import { bytesPane, inHex } from "./bytes.ts";
import { Model, NONE } from "./model.ts";
import { Tree } from "./tree.ts";

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const data: PageData = JSON.parse(byId("data").textContent ?? "");
const model = new Model(data);
const state = { selected: NONE, cursor: NONE, pointed: NONE, pointedAt: NONE };
/** The field and the byte that each jump came from. */
const trail: [number, number][] = [];
/** A selected value that is longer is also shown whole, below the panes. */
const LONG_VALUE = 40;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function decorateCell(cell: HTMLElement): void {
  const at = Number(cell.dataset.at);
  cell.classList.toggle("selected", model.covers(state.selected, at));
  cell.classList.toggle("pointed", model.covers(state.pointed, at));
  cell.classList.toggle("cursor", at === state.cursor);
}

/** A closed group stands for what it hides. */
function decorateRow(row: HTMLElement): void {
  const field = Number(row.dataset.field);
  const last = row.ariaExpanded === "false" ? model.lasts[field] : field;
  row.ariaSelected = String(state.selected >= field && state.selected <= last);
  // Several fields may share the byte that is pointed at.
  const shares = row.ariaExpanded !== "true" && state.pointedAt !== NONE && model.covers(field, state.pointedAt);
  row.classList.toggle("pointed", shares || (state.pointed >= field && state.pointed <= last));
}

const bytes = bytesPane(model, byId("bytes"), decorateCell);
const tree = new Tree(model, byId("fields"), decorateRow);

function described(field: number, at: number): string {
  if (at !== NONE && at === data.error?.at) return data.error.message;
  if (field === NONE)
    return at === NONE ? "" : `byte 0x${inHex(at)}${model.isUnexplained(at) ? ": no field describes it" : ""}`;
  const ranges = model.rangesOf(field);
  const size = counted(
    ranges.reduce((sum, [start, end]) => sum + end - start, 0),
    "byte",
  );
  const [place, value] = [ranges.length > 0 ? `0x${inHex(ranges[0][0])}, ${size}` : "no bytes", model.value(field)];
  return [model.path(field), place, value !== size && value.slice(0, 1000)].filter(Boolean).join("  ·  ");
}

function refresh(): void {
  const at = state.pointedAt;
  bytes.each(".cell", decorateCell);
  tree.rows.each(".row", decorateRow);
  byId("status").textContent =
    state.pointed === NONE && at === NONE ? described(state.selected, state.cursor) : described(state.pointed, at);
  bytes.pane.setAttribute("aria-activedescendant", `byte-${state.cursor}`);
  tree.rows.pane.setAttribute("aria-activedescendant", `field-${state.selected}`);
}

function announce(id: string, text: string | undefined, onClick?: () => void): void {
  Object.assign(byId(id), { textContent: text ?? "", hidden: !text, onclick: onClick });
}

function select(field: number, cursor: number): void {
  Object.assign(state, { selected: field, cursor, pointed: NONE, pointedAt: NONE });
  const value = field === NONE ? "" : model.value(field);
  announce("whole", value.length > LONG_VALUE ? value : "");
  if (field !== NONE) tree.reveal(field);
  if (cursor !== NONE) bytes.reveal(model.content.rowOf(cursor));
  refresh();
}

const selectField = (field: number): void => select(field, model.rangesOf(field)[0]?.[0] ?? NONE);
const selectByte = (at: number): void => select(model.ownerOf(at), at);

/** A move that Backspace undoes. */
function jump(at: number, field = model.ownerOf(at)): void {
  trail.push([state.selected, state.cursor]);
  select(field, at);
}

/** From a pointer, or from its offset, to its target. */
function follow(field: number): boolean {
  const pointer = model.role(field) === "offset" && !model.targets.has(field) ? model.parents[field] : field;
  const target = model.targets.get(pointer);
  if (target === undefined) return false;
  // A click on a link has not selected its row.
  if (state.selected !== field) selectField(field);
  jump(target);
  return true;
}

function under(target: HTMLElement): { field: number; at: number; part: string } {
  const at = Number(target.dataset.at ?? NONE);
  const field =
    at === NONE ? Number(target.closest<HTMLElement>("[data-field]")?.dataset.field ?? NONE) : model.ownerOf(at);
  return { field, at, part: target.className };
}

/** Where the mouse is, while it is over a pane. */
let mouse: [x: number, y: number] | undefined;

function point(): void {
  const target = mouse && (document.elementFromPoint(...mouse) as HTMLElement | null);
  const { field = NONE, at = NONE } = target ? under(target) : {};
  Object.assign(state, { pointed: field, pointedAt: at });
  refresh();
}

for (const rows of [bytes, tree.rows]) {
  const { pane } = rows;
  // The wheel brings other rows under a mouse that has not moved.
  rows.onScroll = point;
  pane.addEventListener("mousemove", ({ clientX, clientY }) => {
    mouse = [clientX, clientY];
    point();
  });
  pane.addEventListener("mouseleave", () => {
    mouse = undefined;
    point();
  });
  pane.addEventListener("click", (event) => {
    const { field, at, part } = under(event.target as HTMLElement);
    if (at !== NONE) return event.detail > 1 ? follow(field) : selectByte(at);
    if (field === NONE || (part === "link" && follow(field))) return;
    if (part === "toggle" || event.detail > 1) tree.setClosed(field, !tree.isClosed(field));
    return selectField(field);
  });
}

function onKeys(target: HTMLElement, actions: Record<string, () => unknown>): void {
  target.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(actions, event.key) || event.altKey || event.metaKey || event.ctrlKey) return;
    event.preventDefault();
    actions[event.key]();
  });
}

/** The keys that move through `size` things, `line` to a row. */
function moving(size: () => number, line: number, page: () => number, now: () => number, go: (to: number) => void) {
  const by = (step: number) => () =>
    size() > 0 && go(Math.max(0, Math.min(size() - 1, now() === NONE ? 0 : now() + step)));
  return {
    ArrowLeft: by(-1),
    ArrowRight: by(1),
    ArrowUp: by(-line),
    ArrowDown: by(line),
    PageUp: () => by(-line * page())(),
    PageDown: () => by(line * page())(),
    Home: () => size() > 0 && go(0),
    End: () => size() > 0 && go(size() - 1),
  };
}

const { content } = model;

/** Steps over the row that stands for bytes which were left out. */
function moveToPlace(place: number): void {
  const isInGap = content.gaps.has(Math.floor(place / PER_ROW));
  const onward = place + (place < content.placeOf(state.cursor) ? -PER_ROW : PER_ROW);
  selectByte(content.offsetOf(isInGap && onward < content.text.length ? onward : place));
}

onKeys(bytes.pane, {
  ...moving(
    () => content.text.length,
    PER_ROW,
    () => bytes.page,
    () => content.placeOf(state.cursor),
    moveToPlace,
  ),
  Enter: () => follow(state.selected),
});

const rowNow = (): number => (state.selected === NONE ? NONE : tree.rowOf(state.selected));
onKeys(tree.rows.pane, {
  ...moving(
    () => tree.shown.length,
    1,
    () => tree.rows.page,
    rowNow,
    (row) => selectField(tree.shown[row]),
  ),
  ArrowLeft() {
    const { selected } = state;
    if (model.isGroup(selected) && !tree.isClosed(selected)) tree.setClosed(selected, true);
    else if (model.parents[selected] >= 0) selectField(model.parents[selected]);
  },
  ArrowRight() {
    const { selected } = state;
    if (tree.isClosed(selected)) tree.setClosed(selected, false);
    else if (model.isGroup(selected)) selectField(selected + 1);
  },
  Enter: () => follow(state.selected) || tree.setClosed(state.selected, !tree.isClosed(state.selected)),
});

const search = byId("search") as HTMLInputElement;
let [found, shown] = [[] as number[], 0];

function showMatch(index: number): void {
  shown = (index + found.length) % Math.max(1, found.length);
  byId("matches").textContent =
    search.value === "" ? "" : found.length === 0 ? "no match" : `${shown + 1} of ${found.length}`;
  if (search.value !== "") selectField(found[shown] ?? NONE);
}

search.addEventListener("input", () => {
  const query = search.value.trim();
  const at = /^0x[\da-f]+$/i.test(query) ? Number(query) : data.size;
  found = query === "" || at < data.size ? [] : model.find(query);
  if (at < data.size) {
    byId("matches").textContent = "";
    return selectByte(at);
  }
  // A field of just that name or path comes before those that only hold it, and the same letter case before another.
  const [name, lower] = [model.aliasOf(query) ?? query, query.toLowerCase()];
  const names = (field: number): string[] => [
    model.label(field),
    ...(/[.[]/.test(query) ? [model.path(field)] : []),
  ];
  const exact = found.findIndex((field) => names(field).includes(name));
  const alike = (field: number): boolean => names(field).some((each) => each.toLowerCase() === lower);
  showMatch(exact >= 0 ? exact : Math.max(0, found.findIndex(alike)));
});
search.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && found.length > 0) showMatch(shown + (event.shiftKey ? -1 : 1));
});
onKeys(search, { Escape: () => tree.rows.pane.focus() });
document.addEventListener("keydown", (event) => {
  const { key, target, shiftKey } = event;
  // Tab from the bytes reaches the fields by itself, and Shift with Tab still leads to the header.
  const isBackToBytes = key === "Tab" && !shiftKey && target === tree.rows.pane;
  if (target === search || !(isBackToBytes || key === "/" || key === "Backspace")) return;
  event.preventDefault();
  if (isBackToBytes) bytes.pane.focus();
  else if (key === "/") search.select();
  else if (trail.length > 0) select(...(trail.pop() as [number, number]));
});

const strays = data.unexplained.reduce((sum, [start, end]) => sum + end - start, 0);
document.title = data.title;
(document.querySelector("h1") as HTMLElement).textContent = data.title;
announce("facts", `${counted(data.size, "byte")}, ${counted(model.count, "field")}`);
announce("left-out", data.leftOut);
announce("error", data.error?.message, () => jump(data.error?.at ?? 0, data.error?.field));
announce("unexplained", strays > 0 ? `${strays} unexplained` : "", () =>
  jump((data.unexplained.find(([start]) => start > state.cursor) ?? data.unexplained[0])[0]),
);
if (data.error) select(data.error.field, data.error.at);
tree.rows.pane.focus();
