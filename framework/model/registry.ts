import { ScopeSlot } from "../support/scope.ts";
const slot = new ScopeSlot<ModelRegistry>();
export class ModelRegistry {
  static async load(_options: object) { return new ModelRegistry(); }
  scope() { return slot.with(this); }
  requestScope() { return slot.with(this); }
  async schemaChanged() { return false; }
  close() {}
}
