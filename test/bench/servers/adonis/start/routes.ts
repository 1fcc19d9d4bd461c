import router from "@adonisjs/core/services/router";

const SayController = () => import("../app/controllers/say_controller.js");
const UsersController = () => import("../app/controllers/users_controller.js");
const { bodyParser } = router.named({ bodyParser: () => import("@adonisjs/core/bodyparser_middleware") });

router.get("/say/hello", [SayController, "hello"]).as("say.hello");
router.get("/users", [UsersController, "index"]).as("users.index");
router.get("/users/show/:id", [UsersController, "show"]).as("users.show");
router.get("/users/edit/:id", [UsersController, "edit"]).as("users.edit");
router.post("/users/create", [UsersController, "store"]).as("users.store").use(bodyParser());
router.post("/users/update/:id", [UsersController, "update"]).as("users.update");
