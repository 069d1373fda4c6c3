/* LINK puts this around a main that returns no value, so that the image ends with success. */
void __real_main(int count, char **arguments, char **environment);

int __wrap_main(int count, char **arguments, char **environment)
{
    __real_main(count, arguments, environment);
    return 0;
}
