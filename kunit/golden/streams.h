/* SPDX-License-Identifier: GPL-2.0-only */
/* Written by "make golden-streams". */
#include "sets/bwt-rans.1.h"
#include "sets/bwt-rans4.1.h"
#include "sets/bwt-rle.1.h"
#include "sets/csn2.1.h"
#include "sets/dp-flip.1.h"
#include "sets/lzmq.1.h"
#include "sets/zdense-fast.1.h"
#include "sets/zdense-max.1.h"
#include "sets/zdense-max.2.h"
#include "sets/zdense.1.h"
#include "sets/zdense.2.h"
