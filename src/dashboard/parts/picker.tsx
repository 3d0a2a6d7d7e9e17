import type { JSX } from "preact";
import { useId } from "preact/hooks";

interface Props {
  label: string;
  names: readonly string[];
  chosen: number;
  choose(place: number): void;
}

/** A menu that changes what is shown, and sends nothing. */
export function Picker({ label, names, chosen, choose }: Props): JSX.Element {
  const id = useId();
  return (
    <div class="picker">
      <label for={id}>{label}</label>
      <select
        id={id}
        value={chosen}
        onChange={({ currentTarget }) => choose(currentTarget.selectedIndex)}
      >
        {names.map((name, i) => (
          <option value={i}>{name}</option>
        ))}
      </select>
    </div>
  );
}

/** What goes along each axis of a chart, by its place in a list. */
export type Pair = readonly [across: number, up: number];

/** Choosing the same for both swaps them. */
export function PairPicker(props: {
  names: readonly string[];
  pair: Pair;
  choose(pair: Pair): void;
}): JSX.Element {
  const { names, pair, choose } = props;
  const [across, up] = pair;
  return (
    <>
      <Picker
        label="Across"
        {...{ names, chosen: across }}
        choose={(i) => choose([i, i === up ? across : up])}
      />
      <Picker
        label="Up"
        {...{ names, chosen: up }}
        choose={(i) => choose([i === across ? up : across, i])}
      />
    </>
  );
}
