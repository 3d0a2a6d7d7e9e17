import { renderToString } from "preact-render-to-string";
import type { Routes } from "../api/routes.js";
import { titleOf } from "../format.js";
import { PaperContext } from "../parts/paper.js";
import { ViewContext } from "../session/context.js";
import { Contents } from "./contents.js";
import { gather } from "./gather.js";

/** The file runs nothing and loads nothing, wherever it is opened. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/**
 * A session's report as one HTML file, given the dashboard's style sheet. `tuneloop report` runs
 * this under Node, so nothing that it imports may touch the browser as it loads.
 */
export async function reportOf(routes: Routes, styles: string): Promise<string> {
  const material = await gather(routes);
  const page = (
    <html lang="en" data-theme="light" class="report">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="content-security-policy" content={POLICY} />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${titleOf(material.view.session)} · Tuneloop report`}</title>
        <style dangerouslySetInnerHTML={{ __html: styles }} />
      </head>
      <body>
        <PaperContext.Provider value={true}>
          <ViewContext.Provider value={material.view}>
            <Contents {...material} />
          </ViewContext.Provider>
        </PaperContext.Provider>
      </body>
    </html>
  );
  return `<!doctype html>\n${renderToString(page)}\n`;
}
