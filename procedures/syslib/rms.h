/* The control blocks and status values of RMS. */
#include <fabdef.h>
#include <namdef.h>
#include <rabdef.h>
#include <rmsdef.h>
#include <xabdef.h>
