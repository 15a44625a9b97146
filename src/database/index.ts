export { type Database, type DatabaseOptions, openDatabase } from "./database.ts";
export { type Located, type LookupOptions, load, locate } from "./lookup.ts";
export type { Stored } from "./store.ts";
