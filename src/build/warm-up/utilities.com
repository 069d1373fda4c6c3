$! Run by the build, in a scratch folder, before the code caches of the utilities are taken. The host may have no gcc.
$ set noon
$ define sys$error sys$output
$ create warm.c
int main(void) { return 1; }
$ copy/log warm.c warm.txt
$ append warm.c warm.txt
$ type warm.txt
$ directory/size/date
$ search warm.txt main
$ sort warm.txt warm.txt
$ differences warm.txt warm.c
$ edit/edt warm.txt
substitute/main/rest/whole
exit
$ rename warm.txt warm.lis
$ purge
$ delete warm.lis;*
$ show logical sys$login
$ help/noprompt copy
$ spawn show time
$ pipe show default | search sys$pipe dka0
$ submit/hold/noidentify warm.c
$ show queue
$ run/detached "/bin/true"
$ cc warm
$ library/create warm warm
$ link/map/full warm
$ run warm
$ exit 1
