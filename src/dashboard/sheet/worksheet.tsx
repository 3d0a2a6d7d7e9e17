import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { DownloadLink } from "../actions/export.js";
import { count } from "../format.js";
import { FormDialog, type Closable } from "../parts/dialog.js";

interface Telling {
  /** Tells a worksheet, as a spreadsheet saved or copied it. */
  tell(sheet: Blob): Promise<void>;
}

export function WorksheetButtons(
  props: Telling & {
    rig: string;
    attempt(action: Promise<void>): void;
  },
): JSX.Element {
  const { rig, tell, attempt } = props;
  const picker = useRef<HTMLInputElement>(null);
  async function upload(input: HTMLInputElement): Promise<void> {
    // Cleared, so that the same file can be chosen again once it has been mended.
    await tell(input.files![0]).finally(() => (input.value = ""));
  }
  return (
    <>
      <button type="button" onClick={() => print()}>
        Print
      </button>
      <DownloadLink
        route={`points.csv?${new URLSearchParams({ rig })}`}
        suffix="-worksheet"
        attempt={attempt}
      >
        Save worksheet
      </DownloadLink>
      <button type="button" onClick={() => picker.current!.click()}>
        Load worksheet
      </button>
      <input
        ref={picker}
        type="file"
        accept=".csv,.tsv,.txt,.xlsx"
        hidden
        onChange={({ currentTarget }) => attempt(upload(currentTarget))}
      />
    </>
  );
}

export function PastedWorksheet(
  props: { text: string; rows: number } & Telling & Closable,
): JSX.Element {
  const { text, rows, tell, onClose } = props;
  return (
    <FormDialog
      title="Record the pasted worksheet?"
      action="Record worksheet"
      submit={() => tell(new Blob([text]))}
      onClose={onClose}
    >
      <p>
        It has {count(rows, "row")}, each of which goes to the point that it names. A row with no
        reading goes on waiting. A setting that was edited counts as what was really set.
      </p>
    </FormDialog>
  );
}
