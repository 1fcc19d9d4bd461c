import vine from "@vinejs/vine";

export const userValidator = vine.create({
  user: vine.object({
    name: vine.string().maxLength(100),
    email: vine.string().email().maxLength(100),
    city: vine.string().maxLength(100),
  }),
});
