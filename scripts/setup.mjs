// The first step of CI and of each benchmark, so that they work in a fresh clone.
import { setUp } from "./install.mjs";

setUp();
