import type { JSX } from "preact";
import { SESSIONS } from "../api/request.js";
import { Card } from "../parts/card.js";
import { Curl } from "../parts/curl.js";
import { addressOf } from "../route.js";

const EXAMPLE = '{"parameters": [{"name": "voltage", "min": 0, "max": 5}], "budget": 30}';

export function Welcome(): JSX.Element {
  return (
    <>
      <header class="welcome">
        <h1>No sessions yet</h1>
        <p>
          Name your knobs and their safe ranges. Tuneloop says what to set, you say what you read,
          and it works its way to the best setting.
        </p>
      </header>
      <div class="columns">
        <Card title="Start here" hint="Fill in a short form, then type in each reading.">
          <div class="buttons">
            <a class="button primary" href={addressOf({ page: "create" })}>
              New session
            </a>
          </div>
        </Card>
        <Card title="Watch one first" hint="This tunes a simulated rig, on a live page like yours.">
          <pre>tuneloop demo</pre>
        </Card>
      </div>
      <Card
        title="Or start from a script"
        hint={
          <>
            The session appears here at once. The <a href="docs">API reference</a> has the rest.
          </>
        }
      >
        <Curl path={SESSIONS} body={EXAMPLE} />
      </Card>
    </>
  );
}
