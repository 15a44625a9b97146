/** `when`, `optional` and unions. */

import type { OptionalSchema, WhenSchema } from "../language/conditional.ts";
import type { Magic } from "../language/descriptor.ts";
import { bothOrders } from "../language/either-order.ts";
import { type Expression, equalityIn, type Literal, uses } from "../language/expression.ts";
import { magicsOf } from "../language/magics.ts";
import type { NodeOf } from "../language/nodes.ts";
import { caseOf } from "../language/union.ts";
import { type Code, type Emitter, literal } from "./code.ts";
import { codeOf, comparand, isEmittable, solve } from "./expressions.ts";
import type { Plan } from "./plan.ts";

/** What a branch leaves out must not show an earlier item's values. */
function clear({ context }: Plan, code: Code): void {
  for (const [part, { register, derivations }] of context.offers) {
    // The encoder has just put the node's own value there.
    const isGiven = code.module.direction === "write" && part === "" && derivations.length === 0;
    if (!isGiven) code.add(`${code.register(register)} = undefined;`);
  }
}

function readEither(test: string, [yes, no]: readonly Plan[], code: Code): string {
  const value = code.let();
  code.block(`if (${test})`, () => code.add(`${value} = ${code.read(yes)};`));
  if (no) code.block("else", () => code.add(`${value} = ${code.read(no)};`));
  return value;
}

export const whenOf: Emitter<WhenSchema> = {
  accepts: ({ test }) => isEmittable(test),
  read({ test }, plan, code) {
    clear(plan, code);
    return readEither(codeOf(test, { plan, code }), plan.children, code);
  },
  write({ test }, plan, code, value) {
    const [yes, no] = plan.children;
    clear(plan, code);
    const write = (branch: Plan | undefined) => (): void => {
      if (!plan.step.hidden && (branch?.step.hidden ?? true)) code.require(`${value} === undefined`);
      if (branch) code.write(branch, value);
    };
    code.block(`if (${codeOf(test, { plan, code })})`, write(yes));
    code.block("else", write(no));
  },
};

export const optionalOf: Emitter<OptionalSchema> = {
  read(_node, plan, code) {
    clear(plan, code);
    code.require(`p < ${code.end} || !${code.soft}`);
    return readEither(`p < ${code.end}`, plan.children, code);
  },
  write(_node, plan, code, value) {
    clear(plan, code);
    code.block(`if (${value} !== undefined)`, () => code.write(plan.children[0], value));
  },
};

type Choice = NodeOf<"union" | "eitherOrder">;

const fallsBack = (node: Choice): boolean => node.kind === "union" && node.fallback === true;

function casesOf(node: Choice): { name: string; test: Expression | undefined; magic: Magic | undefined }[] {
  const union = node.kind === "union" ? node : bothOrders(node);
  // Any case of a fallback union may be tried, whatever its constants. Only a test rules one out.
  return (fallsBack(node) ? union.cases.map(() => undefined) : magicsOf(union)).map((magic, i) => ({
    name: union.cases[i].name,
    test: caseOf(union.cases[i].type).test,
    magic,
  }));
}

const stands = ({ at, bytes }: Magic, start: string, end: string, code: Code): string =>
  `${start} + ${at + bytes.length} <= ${end} && ${code.matches(`${start} + ${at}`, bytes)}`;

/** What to switch on and each case's labels, where all cases compare one thing with constants. */
function tableOf(
  cases: ReturnType<typeof casesOf>,
  plan: Plan,
  code: Code,
): [key: string, labels: string[][]] | undefined {
  const known = cases.filter(({ test, magic }) => test !== undefined || magic);
  const { magic: first, test: model } = known[0] ?? {};
  if (
    first &&
    first.bytes.length <= 4 &&
    known.every(({ magic }) => magic?.at === first.at && magic.bytes.length === first.bytes.length)
  ) {
    const word = Array.from(first.bytes, (_, i) => `b[p + ${first.at + i}] << ${8 * i}`).join(" | ");
    const labels = known.map(({ magic }) => [
      literal((magic as Magic).bytes.reduce((key, byte, i) => key | (byte << (8 * i)), 0)),
    ]);
    return [`p + ${first.at + first.bytes.length} <= ${code.end} ? ${word} : undefined`, labels];
  }
  if (typeof model !== "object" || typeof model[1] !== "string") return undefined;
  const isLike = (test: Expression | undefined): boolean =>
    typeof test === "object" &&
    test[0] === model[0] &&
    test[1] === model[1] &&
    (test[0] === "is" || equalityIn(test) !== undefined);
  if (!known.every(({ test }) => isLike(test))) return undefined;
  const key = model[0] === "is" ? comparand(model[1], { plan, code }) : codeOf(model[1], { plan, code });
  return [key, known.map(({ test }) => (test as readonly Literal[]).slice(2).map(literal))];
}

/** Runs `chosen` for the first case that holds, or with -1 for none. */
function choose(all: ReturnType<typeof casesOf>, plan: Plan, code: Code, chosen: (index: number) => void): void {
  const fallback = all.findIndex(({ test, magic }) => test === undefined && !magic);
  const cases = fallback < 0 ? all : all.slice(0, fallback + 1);
  const table = tableOf(cases, plan, code);
  if (table) {
    code.block(`switch (${table[0]})`, () => {
      for (const [i, labels] of table[1].entries()) {
        code.block(labels.map((label) => `case ${label}:`).join(" "), () => chosen(i));
        code.add("break;");
      }
      code.block("default:", () => chosen(fallback));
    });
    return;
  }
  for (const [i, { test, magic }] of cases.entries()) {
    const holds = magic
      ? stands(magic, "p", code.end, code)
      : test === undefined
        ? undefined
        : codeOf(test, { plan, code });
    if (holds) code.block(`${i > 0 ? "else " : ""}if (${holds})`, () => chosen(i));
  }
  code.block(fallback === 0 ? "" : "else", () => chosen(fallback));
}

export const unionOf: Emitter<Choice> = {
  isEntry: true,
  onlyReads: fallsBack,
  mustLead: fallsBack,
  accepts(node) {
    const cases = casesOf(node);
    const tests = cases.flatMap(({ test }) => (test === undefined ? [] : [test]));
    return (
      tests.every((test) => isEmittable(test) && !uses(test, "position")) &&
      !(tests.length > 0 && cases.some(({ magic }) => magic))
    );
  },
  read(node, plan, code) {
    const cases = casesOf(node);
    const reach = Math.max(...cases.map(({ magic }) => (magic ? magic.at + magic.bytes.length : 0)));
    if (fallsBack(node)) code.require("!r.log");
    if (reach > 0) code.require(`p + ${reach} <= ${code.end} || !${code.soft}`);
    clear(plan, code);
    const value = code.let();
    choose(cases, plan, code, (i) => code.add(i < 0 ? code.fail : `${value} = ${code.read(plan.children[i])};`));
    return value;
  },
  write(node, plan, code, value) {
    const cases = casesOf(node);
    clear(plan, code);
    code.requireObject(value);
    const index = code.let();
    code.block(`switch (${code.field(value, node.tag)})`, () => {
      for (const [i, { name, test }] of cases.entries()) {
        code.block(`case ${literal(name)}:`, () => {
          const [term, selected] = (test !== undefined && equalityIn(test)) || [];
          if (typeof term === "string" && plan.names.get(term)?.derivations.length)
            solve(term, literal(selected as number), { plan, code });
          code.write(plan.children[i], value);
          code.add(`${index} = ${i}; break;`);
        });
      }
      code.add(`default: ${code.fail}`);
    });
    if (cases.some(({ test }) => test !== undefined))
      choose(cases, plan, code, (i) => code.require(`${index} === ${i}`));
  },
};
