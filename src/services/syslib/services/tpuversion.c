/* As GET_INFO (SYSTEM, "version") and "update" give them. */
int tpu$gl_version = 3, tpu$gl_update = 2;
