import { perDefinition } from "./definition.ts";

/** Which of Objection's hooks a model overrides. A model with none skips Objection's query builder, for speed. */
export const objectionHooks = perDefinition(({ Class, context: { Base } }) => {
  const overrides = (...names: string[]): boolean =>
    names.some((name) => {
      const [own, plain] = name.startsWith("$") ? [Class.prototype, Base.prototype] : [Class, Base];
      return Reflect.get(own, name) !== Reflect.get(plain, name);
    });
  const onWrite = overrides("$formatDatabaseJson", "jsonSchema");
  return {
    onCreateQuery: overrides("onCreateQuery"),
    parses: overrides("$parseDatabaseJson"),
    onFind: overrides("beforeFind", "afterFind", "$afterFind"),
    onInsert: onWrite || overrides("beforeInsert", "afterInsert", "$beforeInsert", "$afterInsert"),
    onUpdate: onWrite || overrides("beforeUpdate", "afterUpdate", "$beforeUpdate", "$afterUpdate"),
    onDelete: overrides("beforeDelete", "afterDelete", "$beforeDelete", "$afterDelete"),
  };
});
