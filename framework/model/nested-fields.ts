/** The field by which a form, or code, asks for a nested record to be deleted. */
export const DELETE = "_delete";

/** What a form's fields have in place of a key, for a child that is not stored yet. */
export const NEW_CHILD = "new-";
