#!/usr/bin/env node
/** The `orrery` executable. main.ts is the command itself. */
import { runCommand } from './code-cache';

runCommand();
