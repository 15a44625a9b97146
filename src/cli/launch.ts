#!/usr/bin/env node
/** Starts the bundle of main.ts, with Node's own cache of compiled code where it has one (from 22.8). */

import module from "node:module";

(module as { enableCompileCache?: () => void }).enableCompileCache?.();
require("./main.cjs");
