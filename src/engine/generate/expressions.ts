/** Expressions as code. What leaves the safe integers gives up, and the interpreter's exact arithmetic takes over. */

import { type Binding, INDEX } from "../interpret/prepare/context.ts";
import { NONE } from "../io/reader.ts";
import { ARITHMETIC } from "../language/arithmetic.ts";
import { comparable, evaluator, expanded } from "../language/evaluate.ts";
import { type Expression, type Literal, namesIn, type Operator, operandsOf, uses } from "../language/expression.ts";
import { isLinear, wholeCrossing } from "../language/linear.ts";
import { type Code, literal } from "./code.ts";
import { OPEN, type Store, storeFor } from "./counts.ts";
import type { Plan } from "./plan.ts";
import { numeric, safe } from "./runtime.ts";

const INFIX = ["+", "-", "*", "%"];
const COMPARISONS: Readonly<Record<string, string>> = {
  "==": "===",
  "!=": "!==",
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
};

export function isEmittable(expression: Expression): boolean {
  return !["at", "find", "call", "remaining", "previous"].some((operator) => uses(expression, operator));
}

interface Standing {
  plan: Plan;
  code: Code;
  position?: string;
  /** A field, and the number to take for it. */
  given?: [name: string, value: string];
}

function variableOf(name: string | typeof INDEX, { plan, code, given }: Standing): string {
  return name === given?.[0] ? given[1] : code.register((plan.names.get(name) as Binding).register);
}

function operation(operator: Operator, a: string, b: string, code: Code): string {
  if (operator in COMPARISONS) return `(${a} ${COMPARISONS[operator]} ${b} ? 1 : 0)`;
  return code.call(
    safe,
    INFIX.includes(operator) ? `${a} ${operator} ${b} + 0` : code.call(ARITHMETIC[operator].quick, a, b),
  );
}

function inline(given: Expression, at: Standing): string {
  const { code } = at;
  const expression = expanded(given);
  if (typeof expression === "number") return literal(expression);
  if (typeof expression === "string") return code.call(numeric, variableOf(expression, at));
  const [operator] = expression;
  if (operator === "index") return variableOf(INDEX, at);
  if (operator === "position") return `(${at.position ?? "p"} - ${code.origin})`;
  if (operator === "is") {
    const held = comparand(expression[1] as string, at);
    return `(${expression
      .slice(2)
      .map((each) => `${held} === ${literal(each as Literal)}`)
      .join(" || ")} ? 1 : 0)`;
  }
  const operands = operandsOf(expression).map((operand) => inline(operand, at));
  if (operator === "if") return `(${operands[0]} ? ${operands[1]} : ${operands[2]})`;
  return operands.reduce((a, b) => operation(operator as Operator, a, b, code));
}

/** A field as "is" sees it. A derived one that has no value yet gives up. */
export function comparand(name: string, at: Standing): string {
  const isOpen = at.code.module.direction === "write" && at.plan.names.get(name)?.derivations.length;
  return at.code.call(isOpen ? numeric : comparable, variableOf(name, at));
}

/** A quotient may be a fraction, which only the interpreter's evaluator keeps exactly. */
function unchecked(expression: Expression, at: Standing): string {
  if (!uses(expression, "/")) return inline(expression, at);
  const registers: string[] = [];
  const evaluate = evaluator(expression, {
    register: (name, use) => registers.push(use === "test" ? comparand(name, at) : variableOf(name, at)) - 1,
    place: (place) => registers.push(inline([place], at)) - 1,
    previous: () => NONE,
    function: () => () => undefined,
  });
  return at.code.call(evaluate, `[${registers.join(", ")}]`);
}

export function codeOf(expression: Expression, at: Standing): string {
  return uses(expression, "/") ? at.code.call(safe, unchecked(expression, at)) : inline(expression, at);
}

/** The field behind a binding, if it is derived in one place. */
function storeOf({ derivations: [derivation] }: Binding, { root }: Plan): Store | undefined {
  for (const plan of root.all()) {
    for (const [part, { derivations }] of plan.context.offers) {
      if (derivations[0] === derivation && plan.children.length === 0) return storeFor(plan, part);
    }
  }
  return undefined;
}

/** Makes an expression equal `actual`, by giving a derived field its value if one in it has none. */
export function solve(expression: Expression, actual: string, at: Standing): void {
  const { code, plan } = at;
  for (const name of namesIn(expression).reverse()) {
    const binding = plan.names.get(name) as Binding;
    const store =
      binding.derivations.length === 1 && !binding.sealed && isLinear(expression, name) && storeOf(binding, plan);
    if (!store) continue;
    const held = code.register(binding.register);
    const place = code.register(binding.register, "at");
    code.block(`if (${held} === ${OPEN})`, () => {
      const [zero, one] = ["0", "1"].map((x) =>
        expression === name ? x : code.let(unchecked(expression, { ...at, given: [name, x] })),
      );
      code.add(
        `${held} = ${expression === name ? actual : code.call(safe, code.call(wholeCrossing, zero, one, actual))};`,
      );
      store(code, place, held);
    });
  }
  code.require(`${codeOf(expression, at)} === ${actual}`);
}
