// Written by `wheels types` from the database and app/models. Commit it, and do not edit it.
import type { Model } from "../models/Model";
import type * as W from "ts-wheels/schema";

interface User$Columns {
  id: number;
  name: string;
  email: string;
  passwordHash: string | null;
  createdAt: Date;
  updatedAt: Date;
}
declare module "../models/User" {
  interface User extends User$Columns, W.ChangeMethods<User$Columns> {
    readonly "~model": "user";
  }
  namespace User {
    const findOneById: W.FindOneBy<"user", "id">, findAllById: W.FindAllBy<"user", "id">, findOrCreateById: W.FindOrCreateBy<"user", "id">;
    const findOneByName: W.FindOneBy<"user", "name">, findAllByName: W.FindAllBy<"user", "name">, findOrCreateByName: W.FindOrCreateBy<"user", "name">;
    const findOneByEmail: W.FindOneBy<"user", "email">, findAllByEmail: W.FindAllBy<"user", "email">, findOrCreateByEmail: W.FindOrCreateBy<"user", "email">;
    const findOneByPasswordHash: W.FindOneBy<"user", "passwordHash">, findAllByPasswordHash: W.FindAllBy<"user", "passwordHash">, findOrCreateByPasswordHash: W.FindOrCreateBy<"user", "passwordHash">;
    const findOneByCreatedAt: W.FindOneBy<"user", "createdAt">, findAllByCreatedAt: W.FindAllBy<"user", "createdAt">, findOrCreateByCreatedAt: W.FindOrCreateBy<"user", "createdAt">;
    const findOneByUpdatedAt: W.FindOneBy<"user", "updatedAt">, findAllByUpdatedAt: W.FindAllBy<"user", "updatedAt">, findOrCreateByUpdatedAt: W.FindOrCreateBy<"user", "updatedAt">;
  }
}
declare module "ts-wheels" {
  interface Models {
    user: {
      class: typeof import("../models/User").User;
      columns: User$Columns;
      key: number;
      kinds: { id: "integer"; name: "text"; email: "text"; passwordHash: "text"; createdAt: "datetime"; updatedAt: "datetime" };
      associations: {
      };
    };
  }
}
