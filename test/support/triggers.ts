/**
 * Makes the table `tickets`, whose trigger always writes `code`, fills `queue` when it is left out, and only tidies `title`.
 * A SQLite trigger cannot change a row until it is there, so on SQLite the first two need a default.
 */
export async function createTickets(knex, kind) {
  await knex.schema.createTable("tickets", (table) => {
    table.increments("id");
    table.string("title", 40).notNullable();
    for (const name of ["code", "queue"]) {
      const column = table.string(name, 40).notNullable();
      if (kind === "SQLite") column.defaultTo("");
    }
  });
  for (const statement of TRIGGERS[kind]) await knex.raw(statement);
}

const TRIGGERS = {
  SQLite: [
    `create trigger fill after insert on tickets begin
      update tickets set code = 'T-' || title, queue = coalesce(nullif(queue, ''), 'general') where id = new.id;
    end`,
  ],
  PostgreSQL: [
    `create function fill() returns trigger language plpgsql as $$ begin
      NEW.title := trim(NEW.title);
      NEW."code" = 'T-' || NEW.title;
      NEW.queue := coalesce(NEW.queue, 'general');
      return NEW;
    end $$`,
    "create trigger fill before insert on tickets for each row execute function fill()",
  ],
  MySQL: [
    `create trigger fill before insert on tickets for each row
      set new.title = trim(new.title), new.\`code\` = concat('T-', new.title), new.queue = ifnull(new.queue, 'general')`,
  ],
};

/** Whether {@link createTickets} knows this database's triggers. */
export const hasTicketTrigger = (kind) => kind in TRIGGERS;
