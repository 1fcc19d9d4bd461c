/** The field by which a form, or code, asks for a nested record to be deleted. */
export const DELETE = "_delete";

/** The prefix that replaces the key in a form's field names, for a child that is not saved yet. */
export const NEW_CHILD = "new-";
