import { createContext } from "preact";
import { useContext } from "preact/hooks";

export const PaperContext = createContext(false);

/** True in a report, where nothing can be pressed, and so nothing may hide behind a button. */
export const useIsPaper = (): boolean => useContext(PaperContext);
