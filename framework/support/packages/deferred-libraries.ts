// Loaded on first use: none is needed at start-up, and together they would slow it by a tenth.

import { createRequire } from "node:module";
import type Send from "@fastify/send";
import type * as Entities from "entities";
import type * as ImageSize from "image-size";
import type * as ImportMetaResolve from "import-meta-resolve";
import { lazily } from "../utilities/lazily.ts";

const load = createRequire(import.meta.url);

export const fastifySend = lazily((): typeof Send => load("@fastify/send"));
export const entities = lazily((): typeof Entities => load("entities"));
export const imageSize = lazily((): typeof ImageSize => load("image-size"));
export const importMetaResolve = lazily((): typeof ImportMetaResolve => load("import-meta-resolve"));
