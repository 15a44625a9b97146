import type { Order } from "./order.ts";

/** HP-UX. */
export const hpux: Order = {
  numbers: ["cols..mjump", ["mcs", "micro_char_size", "Yf"], "mls..OTkn"],
  strings: [
    "cbt..mc5p meml..memu pln smln..rmln kf11..kf63 rmp..acsc kcbt..enacs kbeg..rfi el1..scesa slength",
    ["ehhlm", "enter_horizontal_hl_mode", "Q1"],
    ["elhlm", "enter_left_hl_mode", "Q2"],
    ["elohlm", "enter_low_hl_mode", "Q3"],
    ["erhlm", "enter_right_hl_mode", "Q4"],
    ["ethlm", "enter_top_hl_mode", "Q5"],
    ["evhlm", "enter_vertical_hl_mode", "Q6"],
    ["sgr1", "set_a_attributes", "Q7"],
    ["rmhhlm", "exit_horizontal_hl_mode", "Q8"],
    ["rmlhlm", "exit_left_hl_mode", "Q9"],
    ["rmlohlm", "exit_low_hl_mode", "Qa"],
    ["rmrhlm", "exit_right_hl_mode", "Qb"],
    ["rmthlm", "exit_top_hl_mode", "Qc"],
    ["rmvhlm", "exit_vertical_hl_mode", "Qd"],
    "OTi2..OTGC box1",
  ],
};
