import type { JSX } from "preact";
import { token } from "./api/connection.js";
import { Field } from "./parts/field.js";
import { Form } from "./parts/form.js";
import { Notice } from "./parts/notice.js";

export function TokenPage(): JSX.Element {
  return (
    <section class="card slim">
      <h1>This server needs a token</h1>
      <p class="quiet">
        Whoever started it set <code>TUNELOOP_TOKEN</code>. For a screen that only watches, use{" "}
        <code>TUNELOOP_READ_TOKEN</code>. This browser keeps the token until you forget it.
      </p>
      {token.value && <Notice tone="bad">The server did not accept that token.</Notice>}
      <Form action="Continue" submit={async (typed) => token.set(typed.text("token") ?? "")}>
        <Field name="token" label="Token" isSecret pattern="[ -~]+" required takesFocus />
      </Form>
    </section>
  );
}
