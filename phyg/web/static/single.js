// The page of `phyg live --web`.

import { ask, repeat } from "./common.js";
import { showPhone } from "./phone.js";

repeat(async () => showPhone(await ask(`${location.pathname}/state`)), 300);
