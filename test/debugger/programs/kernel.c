int boots;
void tick(int n)
{
    boots += n;
}
int main(void)
{
    tick(5);
    tick(6);
    return 1;
}
