import { defineConfig } from 'vitest/config';
import base from './vitest.config.ts';

/** Tests that need what CI lacks, and so run only when asked for. */
export default defineConfig({ test: { ...base.test, include: ['packages/*/test/*.live.ts'] } });
