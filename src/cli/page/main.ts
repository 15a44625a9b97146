/** Ties the two panes together: what is pointed at or selected in one shows in the other. */

import type { PageData } from "../inspect/page-data.ts";
import { bytesPane, inHex, PER_ROW } from "./bytes.ts";
import { Model, NONE } from "./model.ts";
import { Tree } from "./tree.ts";

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const data: PageData = JSON.parse(byId("data").textContent ?? "");
const model = new Model(data);
const state = { selected: NONE, cursor: NONE, pointed: NONE };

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
  row.classList.toggle("pointed", state.pointed >= field && state.pointed <= last);
}

const bytes = bytesPane(model, byId("bytes"), decorateCell);
const tree = new Tree(model, byId("fields"), decorateRow);

function described(field: number, at: number): string {
  if (at !== NONE && at === data.error?.at) return data.error.message;
  if (field === NONE)
    return at === NONE ? "" : `byte 0x${inHex(at)}${model.unexplained[at] ? ": no field describes it" : ""}`;
  const [start, size] = [model.starts[field], model.ends[field] - model.starts[field]];
  const place = size > 0 ? `0x${inHex(start)}, ${size === 1 ? "1 byte" : `${size} bytes`}` : "no bytes";
  return [model.path(field), place, model.value(field)].filter(Boolean).join("  ·  ");
}

function refresh(at = NONE): void {
  bytes.each(".cell", decorateCell);
  tree.rows.each(".row", decorateRow);
  byId("status").textContent =
    state.pointed === NONE && at === NONE ? described(state.selected, state.cursor) : described(state.pointed, at);
  bytes.pane.setAttribute("aria-activedescendant", `byte-${state.cursor}`);
  tree.rows.pane.setAttribute("aria-activedescendant", `field-${state.selected}`);
}

function select(field: number, cursor: number): void {
  Object.assign(state, { selected: field, cursor, pointed: NONE });
  if (field !== NONE) tree.reveal(field);
  if (cursor !== NONE && cursor <= model.bytes.length) bytes.reveal(Math.floor(cursor / PER_ROW));
  refresh();
}

const selectField = (field: number): void =>
  select(field, model.starts[field] <= model.ends[field] ? model.starts[field] : NONE);
const selectByte = (at: number): void => select(model.owners[at] ?? NONE, at);

/** From a pointer, or from its offset, to its target. */
function follow(field: number): boolean {
  const pointer = model.role(field) === "offset" && !model.targets.has(field) ? model.parents[field] : field;
  const target = model.targets.get(pointer);
  if (target !== undefined) selectByte(target);
  return target !== undefined;
}

function under(event: Event): { field: number; at: number; part: string } {
  const target = event.target as HTMLElement;
  const at = Number(target.dataset.at ?? NONE);
  const field =
    at === NONE
      ? Number(target.closest<HTMLElement>("[data-field]")?.dataset.field ?? NONE)
      : (model.owners[at] ?? NONE);
  return { field, at, part: target.className };
}

for (const pane of [bytes.pane, tree.rows.pane]) {
  pane.addEventListener("mousemove", (event) => {
    const { field, at } = under(event);
    state.pointed = field;
    refresh(at);
  });
  pane.addEventListener("mouseleave", () => {
    state.pointed = NONE;
    refresh();
  });
  pane.addEventListener("click", (event) => {
    const { field, at, part } = under(event);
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

onKeys(bytes.pane, {
  ...moving(
    () => model.bytes.length,
    PER_ROW,
    () => bytes.page,
    () => state.cursor,
    selectByte,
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
  if (found.length > 0) selectField(found[shown]);
}

search.addEventListener("input", () => {
  found = search.value === "" ? [] : model.find(search.value);
  // A field of just that name comes before those that only hold it.
  showMatch(
    Math.max(
      0,
      found.findIndex((field) => model.label(field) === search.value),
    ),
  );
});
search.addEventListener("keydown", (event) => {
  if (event.key === "Enter") showMatch(shown + (event.shiftKey ? -1 : 1));
});
onKeys(search, { Escape: () => tree.rows.pane.focus() });
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.select();
});

function announce(id: string, text: string | undefined, onClick?: () => void): void {
  Object.assign(byId(id), { textContent: text ?? "", hidden: !text, onclick: onClick });
}

const strays = data.unexplained.reduce((sum, [start, end]) => sum + end - start, 0);
document.title = data.title;
(document.querySelector("h1") as HTMLElement).textContent = data.title;
announce("facts", `${data.size} bytes, ${model.count} fields`);
announce("left-out", data.leftOut);
announce("error", data.error?.message, () => selectByte(data.error?.at ?? 0));
announce("unexplained", strays > 0 ? `${strays} unexplained` : "", () =>
  selectByte((data.unexplained.find(([start]) => start > state.cursor) ?? data.unexplained[0])[0]),
);
if (data.error) selectByte(data.error.at);
tree.rows.pane.focus();
