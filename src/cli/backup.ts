import type { Command } from "commander";
import { databaseSetting } from "./serve.js";

export function addBackup(program: Command): void {
  program
    .command("backup")
    .description("copy the database into one new file, even while a server is using it")
    .argument("<file>", "the copy to make; to restore, serve it with --db")
    .addOption(databaseSetting())
    .action(async (file: string, { db }: { db: string }) => {
      const { backUp } = await import("../store/backup.js");
      backUp(db, file);
      console.log(`Copied ${db} to ${file}`);
    });
}
