/* VMS's own sequence, so that a seed gives the game or the test data that it gave there. */
__attribute__((weak)) float mth$random(unsigned *seed)
{
    *seed = 69069 * *seed + 1;
    return (*seed >> 8) / 16777216.0f;
}
